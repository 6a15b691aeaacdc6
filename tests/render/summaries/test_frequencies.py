import numpy as np

from rocstata.render.summaries.frequencies import two_way_table
from rocstata.render.wording import Style, wording_of

STYLE = Style(wording_of(19))


def test_title_is_centred_and_counts_have_commas():
    assert two_way_table(
        [[2170, 64], [2739, 85]], "stratum", "12", "Hearing impaired", ["no", "yes"], STYLE
    ) == [
        "           |   Hearing impaired",
        "   stratum |        no        yes |     Total",
        "-----------+----------------------+----------",
        "         1 |     2,170         64 |     2,234 ",
        "         2 |     2,739         85 |     2,824 ",
        "-----------+----------------------+----------",
        "     Total |     4,909        149 |     5,058 ",
    ]


def test_a_long_heading_is_wrapped_and_ends_above_the_rule():
    lines = two_way_table(np.ones((2, 5)), "True disease status of subject", "01", "rating", "12345", STYLE)
    assert [line[:12] for line in lines[:4]] == [
        "      True |",
        "   disease |",
        " status of |",
        "   subject |",
    ]
    assert lines[2].endswith("|" + " " * 25 + "rating")


def test_long_labels_widen_the_stub_and_are_cut():
    lines = two_way_table([[1]], "d", ["x" * 30], "y", ["unmistakable"], STYLE)
    assert lines[1] == f"{'d':>21} | unmistaka |     Total"
    assert lines[3].startswith("x" * 21 + " |")


def test_each_panel_repeats_the_overall_totals():
    panels = "\n".join(two_way_table(np.ones((2, 7)), "d", "01", "y", "abcdefg", STYLE)).split("\n\n\n")
    assert [panel.splitlines()[-1].split() for panel in panels] == [
        ["Total", "|", *"22222", "|", "14"],
        ["Total", "|", *"22", "|", "14"],
    ]
