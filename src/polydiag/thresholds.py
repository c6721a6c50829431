"""Every number that steers the choice of a method. None of them can change a result.

Work is counted, and not timed, so that every machine decides alike. Its unit takes about a
microsecond.
"""

# Work
TURN = 10_000  # A method runs for so long before the scheduler looks at the others.
HEAD_START = 600_000  # The method that is usually quicker runs alone for so long.
SET_UP = 60_000  # A search loads its libraries and finds the symmetries in about so much.

# Ratios
HANDICAP = 6  # The favorite method gets so many times the work of each other one.

# Sizes
FEW_CELLS = 8  # So few cells have so few patterns that all of them can be tried.
MOST_BLOCKS = 256  # A color is chosen in a class of up to so many sets of interchangeable cells.
MOST_PATTERNS = 100  # An arm of a sweep that has more is split at a hub, if it has one.
LARGEST_CANONICAL = 3000  # A part of more cells gets no canonical form, as BLISS would be slow.
DECISIVE_LINES = 20_000  # A method that is ahead by so many subspaces lists the rest alone.
ENDLESS = 10**10  # A list of so many subspaces cannot be written out.
HOPELESS = 10**30  # A part that has so many, and is not soon counted, hardly ever will be.
MANY_SOURCES = 24  # Any two cells downstream of so many may come to coincide, in too many ways.

# Memory
MOST_HELD = 1_000_000  # The cells that a traversal may hold in unfinished parts, or in short lists.
CACHE_BYTES = 1 << 28
BATCH = 4_000_000  # The entries of all the samples that are drawn together.

# Seconds, which decide only what the user is told
PATIENCE = 4.0  # After this, a job that is plainly hopeless says so.
LONG_WAIT = 30.0  # After this, any count says how far it has come.
PROBE = 0.7  # A count by parts gets so long to prove that a list is endless.
