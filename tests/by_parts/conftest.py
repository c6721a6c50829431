import pytest

from polydiag import thresholds

# Each setting forces one way through a part, so that small networks reach what large ones need.
WAYS = {
    "as-it-chooses": {},
    "colors": {"FEW_CELLS": 99, "HEAD_START": 10**9},
    "dominant-component": {"FEW_CELLS": 1},
    "sweep": {"FEW_CELLS": 2},
    "leaves": {"MOST_BLOCKS": 0, "FEW_CELLS": 99},
    "leaves-win-the-races": {"HEAD_START": 0, "TURN": 10**9},
    "short-turns": {"HEAD_START": 0, "TURN": 1, "FEW_CELLS": 0},
    "little-memory": {"MOST_HELD": 0, "CACHE_BYTES": 0},
}


@pytest.fixture(params=WAYS)
def by_parts(request, monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for name, value in WAYS[request.param].items():
        monkeypatch.setattr(thresholds, name, value)
    if request.param == "sweep":  # The back end is then no competitor.
        monkeypatch.setattr("polydiag.by_parts.counting.fits", lambda _: False)
    return request.param
