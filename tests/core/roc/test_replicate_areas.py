"""The three ways to a replicate's area, against the area of its own table."""

import numpy as np
import pytest

from rocstata.core.categories import tabulate
from rocstata.core.roc.curve_parts import RankedSubjects, partial_areas
from rocstata.core.roc.placements import EXACT, Marker, Placements
from rocstata.core.roc.resampled_area import area_statistic
from rocstata.core.roc.roc_summaries import Summary, summary_values
from rocstata.core.roc.trapezoid import empirical_curve
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.core.sampling.resampling import resampling_design


@pytest.mark.parametrize("decimals", [0, 1, 9])
@pytest.mark.parametrize("shift", [-1, 0, 1])
def test_the_prefix_rocreg_and_pauc_find_the_areas_of_roctab(shift, decimals):
    is_case, units = np.arange(50) >= 30, np.arange(50)
    marker = (shift * is_case + np.random.default_rng(decimals).normal(size=50)).round(decimals)
    design = resampling_design(50, is_case.astype(np.intp))
    counts = design.counts(design.draw(MersenneTwister64(1), 20))
    tables = [tabulate(is_case.repeat(each), marker.repeat(each)) for each in counts]
    rounded, exact = ([empirical_curve(table, exact=how).area for table in tables] for how in (False, True))

    assert area_statistic(is_case, marker, units, exact=True).compute(counts)[:, 0].tolist() == exact
    assert area_statistic(is_case, marker, units).compute(counts)[:, 0] == pytest.approx(rounded, abs=1e-14)
    placements = Placements(Marker(marker, is_case, units, tie_corrected=True, shortcuts=EXACT))
    assert summary_values(placements(counts), [Summary("auc")], EXACT)[0] == pytest.approx(exact, abs=1e-14)
    curves = RankedSubjects(is_case, marker).curves(counts)
    assert partial_areas(curves, 0, 1) == pytest.approx(exact, abs=1e-14)
