"""A fit whose largest top-level group would take too much memory is refused before it starts."""

import numpy as np
import pytest

from rocstata.core.models.estimate import ModelData
from rocstata.core.multilevel.likelihood import VarianceLikelihood
from rocstata.core.multilevel.nesting import Grouping
from rocstata.errors import StataError


def one_top_group(rows, rows_per_inner_group):
    ones = np.ones(rows)
    data = ModelData(np.ones((11, rows)), np.zeros(11, dtype=bool), np.arange(rows) % 2, ones)
    groupings = [Grouping(np.arange(rows) // size, ones) for size in (rows, rows_per_inner_group)]
    return VarianceLikelihood(data, groupings, 7)


def test_many_small_inner_groups_count_against_the_limit():
    assert len(one_top_group(180_000, 20).quadratures) == 1
    with pytest.raises(StataError, match="megabytes to fit one top-level group"):
        one_top_group(180_000, 2)
