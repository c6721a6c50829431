import pytest

# Each setting forces one way through a part, so that small networks reach what large ones need.
WAYS = {
    "as-it-chooses": {},
    "colors": {"branching._FEW_BLOCKS": 99, "splitting._FEW": 99, "counting._HEAD_START": 10**9},
    "islands": {"splitting._FEW": 0},
    "bulk": {"bulk.SMALL": 1},
    "bulk-on-islands": {"bulk.SMALL": 1, "splitting._FEW": 0},
    "kernel": {"branching.MOST_BLOCKS": 0, "splitting._FEW": 99},
    "kernel-wins-the-race": {"counting._HEAD_START": -(10**9), "counting._TURN": -1},
    "too-deep": {"counting._MOST_HELD": -25},
    "no-cache": {"counting._CACHE_BYTES": 0},
}


@pytest.fixture(params=WAYS)
def by_parts(request, monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for name, value in WAYS[request.param].items():
        monkeypatch.setattr(f"polydiag.by_parts.{name}", value)
    return request.param
