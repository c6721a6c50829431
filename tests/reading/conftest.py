import warnings

import pytest

import polydiag


@pytest.fixture(autouse=True)
def no_unexpected_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", polydiag.PolydiagWarning)
        yield
