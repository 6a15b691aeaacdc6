"""diagt and diagti."""

import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from tests.commands.samples import counted, returned
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset, shell

Z = stats.norm.ppf(0.975)


def measure(line, name, **settings):
    r = returned(DoFile(**settings), f"diagti {line}")
    return r[name], r[f"{name}_lb"], r[f"{name}_ub"]


def row(text, title):
    return next(line for line in text.splitlines() if line.startswith(title))


def test_rows_as_stata_printed_them():
    assert (
        "Prevalence                         Pr(A)       56%       40%      71.5%\n"
        f"{'-' * 75}\n"
        "Sensitivity                      Pr(+|A)     65.2%     42.7%     83.6%\n"
        "Specificity                      Pr(-|N)      100%     81.5%      100%\n"
        "ROC area               (Sens. + Spec.)/2      .826      .727      .926 \n"
        f"{'-' * 75}\n"
        "Likelihood ratio (+)     Pr(+|A)/Pr(+|N)         .         .         . \n"
        "Likelihood ratio (-)     Pr(-|A)/Pr(-|N)      .348      .199      .609 \n"
        "Odds ratio                   LR(+)/LR(-)         .      7.73         . \n"
        "Positive predictive value        Pr(A|+)      100%     78.2%      100% \n"
        "Negative predictive value        Pr(N|-)     69.2%     48.2%     85.7% \n"
    ) in DoFile()("diagti 15 8 0 18")


@pytest.mark.parametrize(
    ("counts", "title", "figures"),
    [
        ("22 1 3 15", "Likelihood ratio (-)", ".0522 .0076 .359"),
        ("22 1 3 15", "Odds ratio", "110 12.3 ."),
    ],
)
def test_figures_as_stata_printed_them(counts, title, figures):
    assert row(DoFile()(f"diagti {counts}"), title).split()[-3:] == figures.split()


@pytest.mark.parametrize(
    ("line", "limits"),
    [
        ("7 9 12 2", "0.0246233 0.7180882"),
        ("4 386 4 1250", "0.8833395 11.87195"),
        ("20 10 30 40, tb", "1.100144 6.463798"),
    ],
)
def test_limits_of_the_odds_ratio_as_csi_and_cci_printed_them(line, limits):
    for ours, theirs in zip(measure(line, "or")[1:], limits.split(), strict=True):
        assert f"{ours:.{len(theirs.partition('.')[2])}f}" == theirs


@given(st.lists(st.integers(1, 300), min_size=4, max_size=4))
def test_textbook_cornfield_limits_are_where_pearsons_test_just_rejects(counts):
    a, b, c, d = counts
    _, *limits = measure(f"{a} {b} {c} {d}", "or", textbook=True)
    for limit in limits:
        # The shift t of the cells that gives this odds ratio solves a quadratic.
        square, linear, constant = 1 - limit, a + d + limit * (b + c), a * d - limit * b * c
        t = -2 * constant / (linear + math.sqrt(linear**2 - 4 * square * constant))
        assert t**2 * sum(1 / cell for cell in (a + t, b - t, c - t, d + t)) == approx(Z**2, rel=1e-6)
    assert limits[0] < a * d / (b * c) < limits[1]


def test_a_limit_that_statas_search_misses_gets_a_note():
    lab = DoFile()
    lab("diagti 56 2 16 72")
    assert "--textbook" in lab.notes[0]


def test_woolf_and_the_substitution_formula():
    spread = math.exp(Z * math.sqrt(1 / 20 + 1 / 10 + 1 / 30 + 1 / 40))
    assert measure("20 10 30 40, woolf tb", "or") == approx((8 / 3, 8 / 3 / spread, 8 / 3 * spread))
    assert measure("15 8 0 18, sf0", "lrp")[0] == approx((15.5 / 24) / (0.5 / 19))
    assert measure("15 8 0 18, sf tb", "or") == measure("15 8 0 18, sf0", "or")
    assert measure("15 8 1 18, sf0", "or") == measure("15 8 1 18", "or")
    assert measure("15 8 1 18, sf", "ppv") == measure("15 8 1 18", "ppv")


def test_predictive_values_at_a_given_prevalence_are_the_logit_intervals_of_mercaldo():
    sens, spec, prevalence = 80 / 97, 44 / 55, 0.25
    ppv = sens * prevalence / (sens * prevalence + (1 - spec) * (1 - prevalence))
    npv = spec * (1 - prevalence) / (spec * (1 - prevalence) + (1 - sens) * prevalence)
    variances = (
        (1 - sens) / sens / 97 + spec / (1 - spec) / 55,
        sens / (1 - sens) / 97 + (1 - spec) / spec / 55,
    )
    for name, value, variance in zip(("ppv", "npv"), (ppv, npv), variances, strict=True):
        logits = [math.log(value / (1 - value)) + sign * Z * math.sqrt(variance) for sign in (0, -1, 1)]
        assert measure("80 17 11 44, prev(25%)", name) == approx(100 * stats.logistic.cdf(logits))
        assert measure("80 17 11 44, p(.25)", name) == measure("80 17 11 44, prev(25%)", name)


def test_the_odds_after_a_test_are_those_before_times_its_ratio():
    r = returned(DoFile(), "diagti 80 17 11 44, odds")
    assert (r["opos"], r["oneg"]) == approx((r["oprev"] * r["lrp"], r["oprev"] * r["lrn"]))
    assert r["oneg_lb"] < r["oneg"] < r["oneg_ub"]


@pytest.mark.parametrize("options", ["", "bamber", "hanley", "level(90)"])
def test_the_area_has_roctabs_interval_and_weights_are_counts(options):
    lab = counted([44, 11], [17, 80])
    theirs, ours = (returned(lab, f"{command} d y [fw=w], {options}") for command in ("roctab", "diagt"))
    assert (ours["roc_lb"], ours["roc_ub"]) == (theirs["lb"], theirs["ub"])
    assert ours == returned(lab, f"diagti 80 17 11 44, {options}")


def test_only_the_highest_value_is_abnormal_or_positive_and_no_missing_value_counts():
    lab = Lab(dataset(d=[1, 2, 3, 3, 3, 3, 1], t=[5, 9, 9, 9, 5, 7, 9]))
    lab("replace d = .a in 7")
    assert lab("diagt d t, notable").splitlines()[:3] == [
        "All (non-missing) values of d other than 3will be treated as controls",
        "All (non-missing) values of t other than 9will be treated as negative test results",
        "True abnormal diagnosis defined as d = 3",
    ]
    assert lab.context.r.scalars == returned(lab, "diagti 2 2 1 1")


def test_a_test_that_never_varies_gets_a_warning():
    lab = Lab(dataset(d=[0, 0, 1, 1], t=[0] * 4))
    assert "Neg." not in lab("diagt d t, chi2")
    assert "every row counts as positive" in lab.notes[0]


@given(
    st.lists(st.sampled_from([0, 0, 1, 2, 7, 10**6, 2**53]), min_size=4, max_size=4).filter(any),
    st.sampled_from(["", "tb", "woolf", "sf", "prev(0)", "prev(.3) sf0", "bamber dp(2)", "hanley row"]),
    st.booleans(),
)
def test_any_table_prints_numbers_or_dots(counts, options, textbook):
    lab = DoFile(textbook=textbook)
    text = lab(f"diagti {' '.join(map(str, counts))}, odds {options}")
    assert "nan" not in text.replace("%", " ").split()
    assert not any(map(math.isinf, lab.context.r.scalars.values()))


@pytest.mark.parametrize(
    ("line", "message", "code"),
    [
        ("diagti 1 2 3 4, prev(25)", "Prevalence must be between 0 and 100%", 9),
        ("diagti 1 2 3 4, prev(100%)", "Prevalence must be between 0 and 100%", 9),
        ("diagti 1 2 3", "four counts are required", 198),
        ("diagti 1 2 3 4.5", "'4.5' found where integer expected", 7),
        ("diagti 1 2 3 -4", "counts must be between 0 and 2^53", 411),
        ("diagti 0 0 0 0", "no observations", 2000),
        ("diagt d y if d > 1", "no observations", 2000),
        ("diagt d", "too few variables specified", 102),
    ],
)
def test_errors(line, message, code):
    error = DoFile(dataset(d=[0, 1], y=[0, 1])).error(line)
    assert (error.message, error.code) == (message, code)


def test_case_and_low_apply_and_the_results_reach_the_files():
    Path("f.csv").write_text("state,result\n" + "ill,1\n" * 3 + "ill,2\n" + "well,1\n" + "well,2\n" * 4)
    flags = "--case ill --low result --json r.json --table r.csv"
    assert shell("diagt", "f.csv", "state", "result", *flags.split()).status == 0
    assert '"sens": 75' in json.dumps(json.loads(Path("r.json").read_text()))
    assert ",spec," in next(line for line in Path("r.csv").read_text().splitlines() if ",0.8," in line)
