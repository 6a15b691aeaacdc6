"""What real logs hold that is no difference in a result. Beside each, a real difference still fails."""

import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.verify.allowances import with_labels_as_logged
from rocstata.verify.figures import figures_of, figures_to_compare, gaps_between
from tests.running import STUDY
from tests.verify.logs import log_of, outcome, passes, spoiled, verdicts, verified
from tests.verify.test_false_alarms import ROCTAB, assert_passes_and_stays_sharp, fresh_log

OPENING = ". use study\n\n"
ANALYSIS = ROCTAB.removeprefix(OPENING)
RULE = "-" * 49


def mata_block(*lines):
    code = "".join(f"{line}\n\n" for line in lines)
    return f". mata:\n{RULE} mata (type end to exit) -----\n{code}: end\n{RULE}\n\n"


@pytest.mark.parametrize(
    "entries",
    [
        mata_block(': st_store(., "y2", J(300, 1, 1))') + ". count if y2 == 1\n  300",
        mata_block(': for (i = 1; i < 3; i++) {\n> st_store(i, "y2", 1)\n> }') + ". count if y2 == 1\n  2",
        ". quietly mata:\n\n. count if y2 == 1\n  300",
        ". postfile h r using f\n\n. nbreg d y1\n\n. predict p\n\n. capture corr p y1\n\n. post h (r(rho))\n\n"
        ". postclose h\n\n. use f, clear\n\n. count if r < .\n  1",
        ". postfile h r using f\n\n. forvalues i = 1/2 {\n  2. quietly nbreg d y1\n  3. post h (r(level))\n  4. }\n\n"
        ". postclose h\n\n. use f, clear\n\n. count if r == 95\n  2",
        ". foreach n in 10 20 {\n  2. preserve\n  3. drawnorm a b, n(`n') clear\n  4. quietly corr a b\n"
        "  5. display r(rho)\n  6. restore\n  7. }\n(obs 10)\n.4\n(obs 20)\n.6",
        ". if 1 {\n. drawnorm a b\n. summarize a, meanonly\n. display r(mean)\n.12\n. }\n\n. count if b > 0\n  22",
        ". use absent\n\n. destring, replace\na: all characters numeric; replaced as byte\n(3 missing values)",
        ". keep y2\n\n. separate y2, by(y2 > 9)\n\n. mvencode _all, mv(0)\n    y20: 9 missing values recoded",
    ],
)
def test_what_comes_of_a_line_that_was_passed_over_is_not_checked(entries):
    assert verdicts(f"{OPENING}{entries}\n")[-1] == "not_checked"
    assert_passes_and_stays_sharp(f"{OPENING}{entries}\n\n{ROCTAB}")


def test_a_label_or_the_marker_of_a_fit_that_was_withheld_is_no_failure():
    lines = 'sdtest y1, by(d)\nif r(p) label variable site "Place"\nif r(p) estimates store a\n'
    log = log_of('logit d y1\nlabel variable site "Place"\nestimates store a\ntabulate site male\nsummarize')
    unseen = "".join(f". {line}\n\n" for line in lines.replace("if r(p)", "if r(p) < .").splitlines())
    start, end = log.index(". label variable"), log.index(". tabulate")
    assert verdicts(log[:start] + unseen + log[end:])[-2:] == ["layout", "layout"]


def test_python_code_is_read_from_the_log():
    block = ". python:\n>>> {}\n>>> end\n\n. count\n  1\n"
    assert verdicts(OPENING + block.format("import sfi"))[-1] == "not_checked"
    assert verdicts(OPENING + block.format("import math"))[-1] == "different"


def test_mata_code_that_writes_nothing_costs_nothing():
    assert_passes_and_stays_sharp(OPENING + mata_block(": sqrt(4)\n  2") + ANALYSIS)


@pytest.mark.parametrize(
    "entries",
    [
        ". set scheme mine\nscheme mine not found\nr(111);",
        ". graph export a.png\nno graph\nr(111);",
        ". forvalues i = 1/2 {\n  2. count\n  3. use study\n  4. count\n  5. }\n"
        "  300\nfile study.dta not found\nr(601);",
        ". forvalues i = 1/2 {\n  2. set scheme mine\n  3. count\n  4. }\nscheme mine not found\nr(111);",
        ". program f\n  1. use study\n  2. count\n  3. end\n\n. f\nfile study.dta not found\nr(601);",
        ". capture noisily {\n. use study\nfile study.dta not found\n. count\n. }",
    ],
)
def test_an_error_that_only_stata_had_is_no_failure(entries):
    assert verdicts(f"{OPENING}{entries}\n")[-1] == "not_checked"
    assert_passes_and_stays_sharp(f"{OPENING}{entries}\n\n{ROCTAB}")


def test_the_rest_of_a_block_that_failed_is_not_run_though_stata_echoes_it():
    block = ". if 1 {\n. summarize absent\nvariable absent not found\nr(111);\n"
    block += ". replace y1 = 0\n. count\n. }\nr(111);\n\n"
    assert verdicts(OPENING + block + ANALYSIS) == ["identical", "identical"]
    assert_passes_and_stays_sharp(OPENING + block + ANALYSIS)


def test_a_syntax_error_on_both_sides_agrees_whatever_its_message():
    assert verdicts(OPENING + ". generate 2x = 1\n2 invalid name\nr(198);\n") == ["layout"]
    block = ". if 1 {{\n. count\n  {}\n. generate 2x = 1\n2 invalid name\nr(198);\n"
    assert [verdicts(OPENING + block.format(count)) for count in (300, 301)] == [["layout"], ["different"]]


def test_the_figures_of_an_error_about_the_data_still_count():
    log = OPENING + ". assert d\n{} contradictions in 300 observations\nassertion is false\nr(9);\n"
    assert verdicts(log.format(7)) == ["different"]


@pytest.mark.parametrize("padding", [0, 3, 40])
def test_a_word_that_is_wrapped_after_a_continued_line_is_joined(padding):
    loop = (
        ". foreach v in age {\n  2.     quietly recode `v' (min/44 = 1) ///\n"
        f">         (45/64 = 2) {' ' * (40 + padding)} (65/m\n> ax = 7), generate(g)\n  3. }}\n\n"
    )
    remark = f". * {'x' * 150}\n"
    counted = log_of("count if age >= 65").removeprefix(OPENING).replace("age >= 65", "g == 7")
    assert verdicts(OPENING + remark + loop + counted)[-1] == "identical"


@pytest.mark.parametrize(
    ("line", "even", "up"),
    [
        ("tabulate d", "65.62", "65.63"),
        ("display %6.2f 525 / 8", "65.62", "65.63"),
        ("display %3.0f 2.5", "\n  2\n", "\n  3\n"),
        ("tabulate d y, row", "65.62", "65.63"),
    ],
)
def test_an_exact_tie_may_be_rounded_either_way(line, even, up):
    log = fresh_log(
        f"quietly set obs 32\ngenerate d = _n > 21\ngenerate y = 1\n{line}".replace("d y,", "y d,")
    )
    assert even in log
    assert passes(log.replace(even, up), strict=True)


def test_a_tie_in_the_table_of_cutpoints_may_be_rounded_either_way():
    log = fresh_log("quietly set obs 64\ngenerate d = _n > 32\ngenerate y = _n > 43\nroctab d y, detail")
    assert "65.62%" in log
    assert passes(log.replace("65.62%", "65.63%"), strict=True)
    assert not passes(log.replace("65.62%", "65.61%"))


def test_a_figure_near_a_tie_must_be_rounded_as_ours_is():
    assert not passes(fresh_log("display %6.2f 65.624").replace("\n 65.62", "\n 65.63"))


@pytest.mark.parametrize("size", [79, 95])
def test_labels_may_be_cut_for_a_line_size_that_the_log_does_not_state(size):
    labels = (
        'label define a 0 "Women aged 18 to 64 in 2010 and in 2011" 1 "Men aged 18 to 64 in 2010 and in 2011"'
    )
    log = log_of(f"{labels}\nlabel values male a\nlogit d i.male y1\nroctab d y1", linesize=size)
    as_if_wider = log.replace(". use study", f". * {'x' * 99}\n. use study")
    assert verdicts(as_if_wider)[-2] == "layout"
    assert_passes_and_stays_sharp(as_if_wider)


@pytest.mark.parametrize(
    ("logged", "ours", "are_alike"),
    [
        ("Aged 18 to 64", "Aged 18 t..", True),
        ("marker_at_12_weeks", "marker_at~ks", True),
        ("marker_at_1~s", "marker~ks", True),
        ("Aged 18 to 64 years", "Aged 18 to 6", True),
        ("Aged 19 to 64", "Aged 18 t..", False),
        ("marker_at_12_days", "marker_at~ks", False),
        ("group10", "group1", False),
        ("1234567890123", "123456789012", False),
    ],
)
def test_which_labels_are_cuts_of_one(logged, ours, are_alike):
    assert (with_labels_as_logged([f"{logged} | 1"], [f"{ours} | 2"]) == [f"{logged} | 2"]) == are_alike


DRAWS = "set seed 1\ngenerate u = runiform()\ndisplay %12.0g u[1]\nroctab d u"
THIRDS = "generate third = y1 / 3\ndisplay %12.0g third[1] - y1[1] / 3\nroctab d third"


@pytest.mark.parametrize(
    ("settings", "lines"),
    [
        (["set rng kiss32"], DRAWS),
        (["set type double"], THIRDS),
        (["set rng kiss32", "set type double"], DRAWS),
    ],
)
def test_a_setting_from_before_the_log_is_assumed_if_the_figures_need_it(settings, lines):
    hidden = "\n".join(settings)
    log = OPENING + "".join(log_of(f"{hidden}\n{lines}").partition(f". {lines[:8]}")[1:])
    assert passes(log)
    assert verified(log).basis == f"going by its wording, and assuming {' and '.join(settings)}"
    assert outcome(spoiled(log)).startswith("FAILED")


def test_no_setting_is_assumed_unless_it_mends_a_failure():
    assert verified(spoiled(log_of(DRAWS))).basis == "going by its wording"


@pytest.mark.parametrize("line", ["append using {}", "merge 1:1 _n using {}"])
def test_a_file_at_hand_stands_for_its_address(line):
    shutil.copy(STUDY, "odd.dta")
    log = log_of(f"{line.format('odd')}\nroctab d y1").replace(
        "using odd", "using https://example.org/data/odd"
    )
    assert outcome(log, strict=True, folder=Path(STUDY).parent).startswith("PASSED:")


def test_a_long_listing_in_another_layout_is_not_rerun_as_each_release(monkeypatch):
    from rocstata.verify import verification

    reruns, rerun = [], verification._rerun
    monkeypatch.setattr(verification, "_rerun", lambda *told: reruns.append(told) or rerun(*told))
    assert verdicts(log_of("expand 2\nlist id y1").replace("---+", "--+"))[-1] == "layout"
    assert len(reruns) == 1


LINES = st.lists(st.sampled_from(["", "a", "1", "5", "1 5", "b 5.1"]), min_size=3, max_size=4)


@given(LINES, LINES)
def test_leaving_equal_lines_unread_changes_no_gap(logged, ours):
    every_gap = gaps_between(figures_of(logged), figures_of(ours))
    assert gaps_between(*figures_to_compare(logged, ours)) == every_gap


def test_only_the_lines_that_differ_are_read_unless_a_figure_has_moved():
    assert figures_to_compare(["1", "5", "2"], ["1", "5", "3"]) == (["2"], ["3"])
    assert figures_to_compare(["1", "5", ""], ["", "5", "1"]) == (["1", "5"], ["5", "1"])


def test_a_setting_is_given_up_once_it_has_failed_as_often_as_none(monkeypatch):
    from rocstata.verify.rerun import Rerun

    run, finding = [], Rerun.finding
    monkeypatch.setattr(
        Rerun, "finding", lambda self, entry: run.append(entry.command) or finding(self, entry)
    )
    assert verdicts(OPENING + ". display 1/4\n.35\n\n. display 2\n2\n") == ["different", "identical"]
    assert (run.count("display 1/4"), run.count("display 2")) == (2, 1)


def test_the_counts_that_stset_prints_are_compared():
    log = log_of("stset age, failure(d)")
    assert verdicts(log) == ["identical"]
    assert verdicts(log.replace("300  total", "299  total")) == ["different"]
