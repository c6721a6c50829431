import pytest

import polydiag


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
