"""How much the readers take. Each limit is checked before the memory that it guards is spent."""

from polydiag.errors import InputError

MAX_SPARSE_CELLS = 2_000_000  # for everything but a search
MAX_DIGITS = 10_000  # of an entry, and of the entries' common denominator
MAX_EXPONENT = 1_000
MAX_SCALED_DIGITS = 10**9  # that scaling to integers adds to a whole matrix
MAX_UNPACKED = 10**9  # bytes
MAX_LINE = 10**8  # characters; also of a file that is parsed whole
MAX_NESTING = 100
MAX_EDGE_TYPES = 1_000
MAX_TYPED_ROWS = 20_000_000  # edge types × cells
MAX_SHEET_CELLS = 30_000_000


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(f"the data unpack to more than {MAX_UNPACKED:,} bytes, which is the limit")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"nested more than {MAX_NESTING} deep, which is the limit")


def check_layers(types: int, cells: int) -> None:
    """Each edge type takes a matrix, however few edges it has."""
    most = min(MAX_EDGE_TYPES, MAX_TYPED_ROWS // max(cells, 1))
    if types > most:
        raise InputError(f"there are more than {most:,} edge types, which is the limit")
