"""How far the running search has come, for whoever wants to show it."""

from contextvars import ContextVar


class Progress:
    def __init__(self) -> None:
        self.found = 0
        self.share: float | None = None  # an estimate, where the back end has one


watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


def current() -> Progress:
    return watcher.get() or Progress()
