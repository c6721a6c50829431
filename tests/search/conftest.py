import pytest


@pytest.fixture(autouse=True)
def whole_network(monkeypatch):
    """These tests are of the kernel's search, which counting by parts would often spare."""
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
