"""The functions that are loaded apart from scipy.special are its own, to the bit."""

import numpy as np
import pytest
from scipy import special

from rocstata.core import special_functions
from rocstata.core.special_functions import special_function


@pytest.mark.parametrize("name", ["expit", "logit", "ndtr", "ndtri"])
def test_values_are_scipys(name):
    values = np.concatenate([np.linspace(-800, 800, 4001), np.linspace(0, 1, 1001), [np.nan, np.inf]])
    np.testing.assert_array_equal(special_function(name)(values), getattr(special, name)(values))


def test_a_release_without_the_compiled_file_uses_the_package(monkeypatch):
    monkeypatch.setattr(special_functions, "_COMPILED", "scipy.special._no_such_file")
    monkeypatch.setattr(special_functions, "_compiled", special_functions._compiled.__wrapped__)
    assert special_function.__wrapped__("expit") is special.expit
