"""What the commands declare of their conduct, held against what they do and against the rest of their declarations."""

import re

import pytest

from rocstata.commands.registry import grammars
from tests.interpreter.running import DoFile
from tests.running import STUDY

ANALYSES = {
    "roc",
    "accuracy",
    "validation",
    "summaries",
    "models",
    "survival",
    "multilevel",
    "survey",
    "resampling",
}
LOSING_THE_ORDER = "sdtest y1, by(d)\nif r(p) < .05 sort y2"
COX = "stset age, failure(d); stcox y1"
# The last line of each prints its result.
IN_ANY_ORDER = [
    *("roctab d y1", "roccomp d y1 y2", "rocgold d y1 y2", "rocfit d r1, nolog", "rocreg d y1, nobootstrap"),
    *(
        "diagt d male",
        "cutpt d y1",
        "count if male",
        "summarize y1, detail",
        "centile y1",
        "tabulate r1 d, chi2",
    ),
    *("tab1 r1", "tab2 r1 d", "tabstat y1, by(d)", "correlate y1 y2", "pwcorr y1 y2", "levelsof r1"),
    *(
        "ttest y1, by(d)",
        "ranksum y1, by(d)",
        "ci means y1",
        "kap r1 r2",
        "duplicates report r1",
        "somersd d y1",
    ),
    *(f"{model} d y1, nolog" for model in ("logit", "logistic", "probit", "poisson", "glm", "firthlogit")),
    *(f"logit d r1; {line}" for line in ("lroc, nograph", "estat classification", "estat gof", "lincom r1")),
    *("regress y1 y2", "logit d r1; predict p; summarize p", f"{COX}, nolog", f"{COX}; estat concordance"),
    *(
        "egen m = median(y1), by(d); summarize m",
        "xtile q = y1, nq(3); tabulate q d",
        "collapse y1, by(d); summarize",
    ),
]


def family(grammar):
    return grammar.runner.partition(".")[0]


def names(condition):
    return {each.name for each in grammars() if condition(each)}


def last_output(before, lines):
    do = DoFile(STUDY)
    do(before)
    omitted = do.session.omission_count
    *_, output = map(do, lines.split("; "))
    return output, do.session.omission_count - omitted


def test_a_listing_is_withheld_when_the_order_is_unknown():
    assert last_output(LOSING_THE_ORDER, "list y1") == ("", 1)


@pytest.mark.parametrize("lines", IN_ANY_ORDER)
def test_a_result_that_no_order_of_the_rows_changes_is_given_when_the_order_is_unknown(lines):
    output, withheld = last_output("", lines)
    assert output.strip() and not withheld
    assert last_output("gsort -y2", lines) == (output, 0)
    assert last_output(LOSING_THE_ORDER, lines) == (output, 0)


def test_only_commands_that_draw_or_go_row_by_row_need_the_order():
    draws = {"splitsample", "cvauroc", "sample", "bsample"}
    keeps_the_order = {"list", "duplicates list", "duplicates examples", "mkmat", "sort"}
    settles_ties_by_it = {"lowess", "cumul", "pctile"}
    of_files = names(lambda each: family(each) == "files" and each.qualifiers)
    found = names(lambda each: each.qualifiers and not each.conduct.any_order)
    assert found == draws | keeps_the_order | settles_ties_by_it | of_files


def test_what_follows_a_fit_or_takes_its_figures_from_the_line_needs_no_order():
    draws = {
        "rocplot",
        "rocregplot",
        "bsvalidation",
        "bootstrap",
        "bs",
        "estat bootstrap",
        "bstat",
        "simulate",
        "statsby",
    }
    reads_no_rows = {"return list", "ereturn list", "matrix list", "display", "describe", "estat", "asdoc"}
    settings = names(lambda each: family(each) == "models" and each.name.startswith(("set ", "fvset ")))
    found = names(
        lambda each: family(each) in ANALYSES and not each.qualifiers and not each.conduct.any_order
    )
    assert found <= draws | reads_no_rows | settings


def test_outside_the_analyses_only_listings_print_a_result():
    found = names(lambda each: family(each) not in ANALYSES and each.conduct.reports)
    listings = {f"{kind} list" for kind in ("label", "char", "notes", "scalar", "sreturn", "duplicates")}
    others = {"label dir", "scalar dir", "duplicates report", "duplicates examples", "ereturn display"}
    assert found == listings | others | {"integ", "levelsof", "matlist"}


def test_an_analysis_prints_a_result_unless_it_makes_variables_or_keeps_something():
    found = names(
        lambda each: family(each) in ANALYSES and not (each.conduct.reports or each.conduct.changes_data)
    )
    keeps_fits = {
        f"estimates {verb}" for verb in ("store", "restore", "drop", "clear", "dir", "save", "use", "esample")
    }
    keeps_settings = {"set maxiter", "set cformat", "set pformat", "set sformat", "st", "svyset"}
    only_draws = {"lowess", "lsens"}
    others = {"eststo", "eststo clear", "eststo drop", "simulate", "statsby", "assert", "asdoc"}
    assert found == keeps_fits | keeps_settings | only_draws | others


def test_a_command_that_changes_the_data_says_so_and_prints_no_result():
    def writes_data(grammar):
        return re.search(
            r"\b(new|change|others|data|rows|order|padding|positions|notes|labels?)\b", grammar.conduct.writes
        )

    assert not names(lambda each: each.conduct.changes_data and each.conduct.reports)
    found = names(
        lambda each: not each.conduct.reports and each.conduct.changes_data != bool(writes_data(each))
    )
    # What these print, if anything, has no figure to compare with a log.
    silently = {"lowess", "lsens", "xi", "isid", "restore", "mark", "markout", "matrix score", "ereturn post"}
    declaring = {"svyset", "tsset", "xtset", "ereturn repost"}
    assert found == silently | declaring | {"simulate", "statsby"}


def test_the_roc_results_are_the_analyses_of_a_markers_accuracy():
    no_accuracy = {"rocplot", "rocregplot", "power oneroc", "power tworoc", "diagsampsi"}
    expected = names(lambda each: family(each) in ("roc", "accuracy", "validation") and each.conduct.reports)
    assert names(lambda each: each.conduct.roc_result) == (expected - no_accuracy) | {
        "lroc",
        "roctime",
        "estat concordance",
        "somersd",
    }


def test_the_shell_asks_for_no_data_file_where_a_line_brings_its_own_figures_or_file():
    immediate = {"diagti", "tabi", "ttesti", "cii", "power oneroc", "power tworoc", "diagsampsi", "display"}
    loading = names(lambda each: each.in_logs.data == "loads") | {"clear", "bstat"}
    of_folders = {"cd", "chdir", "pwd", "mkdir", "rmdir", "erase", "rm"}
    assert names(lambda each: not each.in_shell.needs_data) == immediate | loading | of_folders


def test_the_shell_knows_each_command_whose_purpose_is_to_write_a_file():
    expected = {
        "save",
        "saveold",
        "export delimited",
        "outsheet",
        "export excel",
        "graph export",
        "estimates save",
    }
    assert names(lambda each: each.in_shell.writes_file) == expected


@pytest.mark.parametrize(
    ("line", "macro", "text"),
    [
        ("label data a, b if c", "data label", "a, b if c"),
        ("label variable d a, b if c", "variable label d", "a, b if c"),
        ("char d[k] a, b if c", "char d[k]", "a, b if c"),
        ("char define d[k] a, b if c", "char d[k]", "a, b if c"),
        ("notes d: a, b if c", "char d[note1]", "a, b if c"),
        ("notes d: x\nquietly notes replace d in 1: a, b if c", "char d[note1]", "a, b if c"),
        ("format y1 %9,2f", "format y1", "%9,2f"),
    ],
)
def test_a_comma_or_an_if_in_a_commands_own_text_is_no_option_or_qualifier(line, macro, text):
    assert DoFile(STUDY)(f'{line}\ndisplay "`: {macro}\'"').strip() == text
