import importlib
from pathlib import Path

import pytest

import polydiag

# The search for doctests would load the source of a compiled module in its place.
PACKAGE = Path(polydiag.__file__).parent
for declarations in PACKAGE.rglob("*.pxd"):
    if declarations.with_suffix(".py").exists():
        name = ".".join(declarations.relative_to(PACKAGE.parent).with_suffix("").parts)
        importlib.import_module(name)


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file."""

    def save(content, name="M.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def show(save):
    """How a file with this content is understood."""
    return lambda content, name="M.txt", **options: polydiag.show(save(content, name), **options)
