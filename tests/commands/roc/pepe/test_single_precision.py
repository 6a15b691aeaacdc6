"""The 2009 commands rank a marker in single precision, which can make ties."""

import pytest

from tests.running import Lab, dataset


def area(values, **settings):
    lab = Lab(dataset(d=[0, 0, 1, 1], y=values), **settings)
    lab("comproc d y, nobstrap")
    return lab.context.r.scalars["auc"], any("rounded to float" in note for note in lab.notes)


@pytest.mark.parametrize(
    ("values", "as_stata", "exact"),
    [([1, 1, 1 + 2**-52, 1 + 2**-52], 0, 1), ([0.1, 0.2, 0.100000001, 0.3], 0.5, 0.75)],
)
def test_ties_from_rounding_get_a_note_and_textbook_avoids_them(values, as_stata, exact):
    assert area(values) == (as_stata, True)
    assert area(values, textbook=True) == (exact, False)


@pytest.mark.parametrize("size", [1e300, 1e-300])
def test_a_marker_beyond_the_range_of_a_float_is_not_rounded(size):
    assert area([1 * size, 3 * size, 2 * size, 4 * size]) == (0.75, False)
