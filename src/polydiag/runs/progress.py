"""How far the running search has come, for whoever wants to show it."""

from contextvars import ContextVar


class Progress:
    def __init__(self, is_watched: bool = False) -> None:
        self.is_watched = is_watched  # on a terminal, so that work for its sake is worth doing
        self.found = 0
        self.at_least = 0  # in all, if that is known to be more than can ever be listed
        self.share: float | None = None  # an estimate, where the back end has one


watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


def current() -> Progress:
    return watcher.get() or Progress()


def abridged(number: int) -> str:
    """Short enough for a line, and never more than the number.

    >>> abridged(12345), abridged(2 * 10**5000 - 1)
    ('12,345', '1.99e5000')
    """
    if number < 10**13:
        return f"{number:,}"
    dropped = number.bit_length() * 301_029 // 10**6 - 4  # Python refuses to print long numbers
    digits = str(number // 10**dropped)
    return f"{digits[0]}.{digits[1:3]}e{dropped + len(digits) - 1}"
