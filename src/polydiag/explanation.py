"""The lines of `--explain`. Any code may offer one, and it is dropped unless someone listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def explain(line: str) -> None:
    if listen := listener.get():
        listen(line)


@contextmanager
def heard_by(listen: Callable[[str], None] | None) -> Iterator[None]:
    token = listener.set(listen)
    try:
        yield
    finally:
        listener.reset(token)
