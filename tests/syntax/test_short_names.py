"""Names that are cut to fit a table."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.syntax.short_names import abbreviated, shortening_among, stands_for
from tests.running import Lab, dataset

INTERACTIONS = ["_IregXgro_2_2", "_IregXgro_2_3", "_IregXgro_3_2", "_IregXgro_3_3"]


@pytest.mark.parametrize(
    ("names", "width", "short"),
    [
        (["displacement"], 8, "displa~t"),
        (["displacement"], 12, "displacement"),
        (["repair_record_1978"], 12, "repair_~1978"),
        (["perc_commute_30p"], 9, "perc_~30p"),
        (["nosc10d_a"], 8, "nosc10~a"),
        (["weight_cat", "weight"], 8, "weight~t"),
        (INTERACTIONS, 12, "_IregXgr~2_2"),
        (["inc_2001q1", "inc_2002q1", "inc_2001q2"], 8, "inc_~1q1"),
    ],
)
def test_against_stata(names, width, short):
    with shortening_among(lambda: names):
        assert abbreviated(names[0], width) == short


@pytest.mark.parametrize(
    ("text", "width", "short"),
    [
        ("population2010", 8, "pop~2010"),
        ("gene_00012345", 8, "gene_0~5"),
        ("L.population2010", 12, "L.popul~2010"),
        ("Weight in 2010", 8, "Weight~0"),
        ("sensitivity_at_10_percent_fpr", 8, "s~at_1~r"),
    ],
)
def test_our_own_choices(text, width, short):
    with shortening_among(lambda: ["sensitivity_at_10_percent_fpr", "sensitivity_at_20_percent_fpr"]):
        assert abbreviated(text, width) == short


@given(st.sets(st.from_regex(r"[ab][ab1_]{3,15}", fullmatch=True), max_size=12), st.integers(5, 12))
def test_no_two_variables_print_alike(names, width):
    with shortening_among(lambda: names):
        short = {name: abbreviated(name, width) for name in names}
    assert len(set(short.values())) == len(names)
    assert all(cut == name or (len(cut) == width and stands_for(cut, name)) for name, cut in short.items())


@pytest.mark.parametrize(
    "line",
    [
        "summarize marker*",
        "roccomp d marker*",
        "regress d marker*",
        "correlate marker*",
        "tabstat marker*, c(s)",
    ],
)
def test_every_table_and_abbrev_keep_names_apart(line):
    lab = Lab(
        dataset(
            d=[0, 0, 0, 1, 1, 1], marker_at_day_a_x=[1, 2, 4, 3, 5, 6], marker_at_day_b_x=[2, 1, 6, 4, 3, 7]
        )
    )
    assert {"marker_a~a_x", "marker_a~b_x"} <= set(lab(line).split())
    assert lab('display abbrev("marker_at_day_b_x", 12)') == "marker_a~b_x\n"
