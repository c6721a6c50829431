"""Which format a file is in. The content decides; the extension helps where it cannot."""

import os
import re

from polydiag.errors import InputError
from polydiag.reading.source import Source

_MAGIC = {
    b"\x93NUMPY": "npy",
    b"MATLAB 5.0 MAT": "mat",
    b"MATLAB 7.3 MAT": "mat",
    b"\x89HDF": "mat",
}
_PICKLE = "a Python pickle, which is never loaded; save the matrix with numpy.save"
_REFUSED = {
    **{bytes([0x80, protocol]): _PICKLE for protocol in range(2, 6)},
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or .csv",
    b"BZh91AY": "packed with bzip2; unpack it, or pipe it in through bzcat",
    b"\xfd7zXZ": "packed with xz; unpack it, or pipe it in through xzcat",
    b"version https://git-lfs": "a Git LFS pointer; fetch the data with git lfs pull",
}
_EXTENSIONS = {
    ".mtx": "mtx",
    ".mm": "mtx",
    ".g6": "graph6",
    ".s6": "graph6",
    ".d6": "graph6",
}
_SIGNS = {
    "mtx": r"(?im)^[ \t]*%%? ?MatrixMarket\s+(matrix|vector)",
    "graphml": r"\A\s*<(\?xml|!|graphml)",
    "pajek": r"(?im)^[ \t]*\*vertices[ \t]+[0-9]",
    "gml": r"(?m)(^|\")[ \t]*graph\s*\[\s*[A-Za-z#\]]",
}


def detect(source: Source, given: str | None) -> str | None:
    """A key of `FORMATS`, or None for a table of text, whose own reader tells what it holds."""
    if given not in (None, "dense", "edges", "triplets"):
        return given
    if source.head.startswith(b"PK\x03\x04"):
        return "npz" if re.match(rb"(?s).{30}[^/]{0,200}?\.npy", source.head) else "xlsx"
    for magic, name in _MAGIC.items():
        if source.head.startswith(magic):
            return name
    for magic, what in _REFUSED.items():
        if source.head.startswith(magic):
            raise InputError(f"this is {what}")
    if not given and _is_graph6(source.head_text()):
        return "graph6"
    while source.extend_head():
        pass
    text = source.head_text()
    extension = os.path.splitext(source.name)[1]
    if "\0" in text:
        if extension == ".mat":  # version 4 has no signature
            return "mat"
        raise InputError(
            "this is neither text nor a binary format that is read: npy, npz, mat, xlsx"
        )
    if given:
        return given
    if re.search("[A-DF-Za-df-z]", text):  # spares a plain matrix the patterns
        for name, sign in _SIGNS.items():
            if re.search(sign, text):
                return name
    return _EXTENSIONS.get(extension)


def _is_graph6(text: str) -> bool:
    first, *others = text.split(maxsplit=2)[:2] or [""]
    if first.startswith((">>graph6<<", ">>sparse6<<", ">>digraph6<<")) or first == ">A":
        return True
    if not first or first[0] in "0123456789-+.#%":
        return False
    from polydiag.reading.graphs.graph6 import is_graph

    # A title may be a graph by chance, but then the next line is not.
    alone = text.lstrip().partition("\n")[0].strip() == first
    return alone and is_graph(first) and all(re.fullmatch("[:&>]?[<>6?-~]*", s) for s in others)
