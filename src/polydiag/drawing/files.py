"""Writing a picture to a file, in the format that its name asks for."""

import os
from pathlib import Path

from polydiag.atomic import replacing
from polydiag.deadline import Deadline
from polydiag.drawing import graphviz
from polydiag.drawing.dot import to_dot
from polydiag.drawing.picture import Picture
from polydiag.drawing.tikz import to_tikz
from polydiag.errors import InputError

LAID_OUT = ("svg", "pdf", "png", "tex")
FORMATS = (*LAID_OUT, "dot")


def checked_format(path: str | os.PathLike[str], formats: tuple[str, ...] = FORMATS) -> str:
    """The format of an output file. Says now, not after a search, what would keep it unwritten."""
    file_format = Path(path).suffix[1:].lower()
    if file_format not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InputError(f"{path}: the name must end in one of {endings}")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path}: cannot write: there is no folder {Path(path).parent}")
    if file_format in LAID_OUT:
        graphviz.check_installed()
    return file_format


def rendered(picture: Picture, file_format: str, deadline: Deadline) -> bytes:
    if file_format == "dot":
        return to_dot(picture).encode()
    if file_format == "tex":
        return to_tikz(picture, deadline).encode()
    return graphviz.render(to_dot(picture), file_format, deadline)


def save(path: str | os.PathLike[str], content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)
