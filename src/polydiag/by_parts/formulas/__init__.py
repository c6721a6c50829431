"""Parts that need no search, since recurrences in a few numbers count their subspaces.

Read `formula` first. `pools` has the recurrences' base case, and `trees` and `sinks` are the rules.
"""
