"""Each function's value at its edges. The values follow from the functions' definitions, not from a Stata log."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core import calendar
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import evaluate_once
from rocstata.data.functions.table import FUNCTIONS, LACKING, SUBJECTS
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.expressions import parse_expression
from tests.interpreter.running import DoFile
from tests.running import Lab

DOT_A = MISSING_VALUES[".a"]


def value(text, **settings):
    return evaluate_once(parse_expression(text), Lab(Dataset(), **settings).context)


def check(text, expected):
    assert value(text) == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-12))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("reldif(.a, .a)", 0),
        ("reldif(.a, .)", MISSING),
        ("reldif(3, 1)", 1),
        ('inrange("b", "a", "")', 1),
        ('inrange("b", "", "a")', 0),
        ('inrange("c", "a", "b")', 0),
        ('inrange("", "", "z")', 0),
        ("inrange(5, ., .) + inrange(., 1, .)", 1),
        ("round(.a, 2)", DOT_A),
        ("round(1.5, -1) + round(-0.25, .5)", 1),
        ("abs(.a)", MISSING),
        ("mod(5, 0)", MISSING),
        ("(-8)^(1/3)", MISSING),
        ("0^-1", MISSING),
        ("max(., .a)", MISSING),
        ("comb(50, 25)", math.comb(50, 25)),
        ("comb(3, 4)", MISSING),
        ("lnfactorial(5)", math.log(120)),
        ("clip(9, 1, .) + clip(0, 1, 5) + clip(9, ., 5)", 15),
        ("clip(.a, 1, 5)", DOT_A),
        ("clip(3, 5, 1)", MISSING),
        ("recode(20, 10, 20, 30) + recode(99, 10, 20, 30) + recode(1, 10, 20)", 60),
        ("recode(.a, 10, 20)", DOT_A),
        ("recode(1, 20, 10)", MISSING),
        ("irecode(3, -10, -5, -3, -3, 0, 15, .)", 5),
        ("irecode(0, 0, 1)", 0),
        ("irecode(., 0, 1)", MISSING),
        ("autocode(25, 4, 0, 100) + autocode(-1, 4, 0, 100) + autocode(26, 4, 0, 100)", 100),
        ("autocode(500, 4, 0, 100)", 100),
        ("chop(1.0000001, 1e-6)", 1),
        ("maxbyte() + minint()", 100 - 32767),
        ('fmtwidth("%9.2f") + fmtwidth("%tc") + fmtwidth("%20s")', 47),
        ('fileexists("no such file") + fileexists(".") + fileexists("")', 0),
        ("_cons", 1),
    ],
)
def test_mathematics_and_programming(text, expected):
    check(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('substr("Zürich_A", strlen("Zürich_A"), 1)', "A"),
        ('substr("Zürich", 1, 2) + substr("Zürich", 3, .)', "Zürich"),
        ('substr("abc", -2, .) + substr("abc", ., 1) + substr("abc", 0, 1) + substr("abc", 4, 1)', "bc"),
        ('usubstr("Zürich", 2, 2) + ustrright("né", 1) + ustrleft("été", 1) + ustrright("a", 0)', "üréé"),
        ('strpos("médiane", "d")', 4),
        ('ustrpos("médiane", "d")', 3),
        ('strrpos("a.b.c", ".")', 4),
        ('strlower("CAFÉ") + ustrlower("CAFÉ")', "cafÉcafé"),
        ('strupper("é") + ustrupper("é")', "éÉ"),
        ('proper("mR. o\'neil") + ustrtitle(" éva d\'arc")', "Mr. O'Neil Éva D'arc"),
        ('strlen("é") + ustrlen("é") + udstrlen("漢")', 5),
        ('wordcount("a" + uchar(160) + "b c")', 2),
        ('word("a  b c", -1) + word("a", .) + word("a", 0)', "c"),
        ('strtrim(char(9) + "a ") == char(9) + "a"', 1),
        ('ustrtrim(uchar(160) + "a ")', "a"),
        ('stritrim(" a   b  ")', " a b  "),
        ('subinstr("a" + uchar(160), char(194) + char(160), "", .)', "a"),
        ('subinstr("aaa", "a", "b", 2) + subinstr("a", "", "b", .)', "bbaa"),
        ('subinword("a ab a", "a", "\\1", 1)', "\\1 ab a"),
        ('strmatch("a[1]", "?[*]") + strmatch("ab", "a")', 1),
        ('abbrev("displacement", 1) + abbrev("L.displacement", 5)', "dis~tL.disp~t"),
        ('strtoname("1 a-b") + strtoname("1", 0)', "_1_a_b1"),
        ('plural(2, "box", "+es") + plural(1, "cat") + plural(0, "mouse", "mice")', "boxescatmice"),
        ('indexnot("12a", "0123456789")', 3),
        ('"ab" * 2 + 0 * "c"', "abab"),
        ('real(" .a ")', DOT_A),
        ('real("1,000")', MISSING),
        ('string(.a) + string(1, "no") + string(7, "%03.0f") + string(0, "%td")', ".a00701jan1960"),
        ('ustrto(ustrnormalize("crème", "nfd"), "ascii", 2)', "creme"),
        ('regexr("a1b22", "[0-9]+", "$0")', "a$0b22"),
        ('regexm("é", "^..$") + 2 * ustrregexm("é", "^.$")', 3),
        ('regexm("a]", "[]x]") + regexm("a.b", "a\\.b") + regexm("a\\", "[\\]")', 3),
        ('cond(regexm("id-42", "([a-z]+)-(x)?([0-9]+)"), regexs(3) + regexs(2) + regexs(9), "")', "42"),
        ('ustrregexra("Ab 12", "(\\p{Lu})|\\d", "<$1>")', "<A>b <><>"),
        ('ustrregexrf("aAa", "A", "", 1)', "Aa"),
        ('ustrregexm("é", "^[[:alpha:]]$") + ustrregexm("a1", "^[^\\p{N}]\\P{L}$")', 2),
        ('regexreplaceall("2020-01", "(\\d{4})-(\\d+)", "$2/$1")', "01/2020"),
    ],
)
def test_strings(text, expected):
    check(text, expected)


def test_regexm_takes_counts_literally_in_older_releases():
    claim = 'regexm("aa", "a{2}") + 2 * regexm("a{2}", "a{2}")'
    assert (value(claim, version=14), value(claim, version=18)) == (2, 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("chi2tail(2.5, 3)", stats.chi2.sf(3, 2.5)),
        ("chi2tail(20000, 20000)", stats.chi2.sf(20000, 20000)),
        ("chi2tail(1, -1) + chi2(1, -1)", 1),
        ("chi2(0, 1)", MISSING),
        ("chi2den(3, 2)", stats.chi2.pdf(2, 3)),
        ("invchi2(3, .2) + invchi2tail(3, .01)", stats.chi2.ppf(0.2, 3) + stats.chi2.isf(0.01, 3)),
        ("normalden(1, 2) + normalden(1, 3, 4)", stats.norm.pdf(1, 0, 2) + stats.norm.pdf(1, 3, 4)),
        ("normalden(1, 0)", MISSING),
        ("lnnormalden(1, 3, 4) + lnnormal(-40)", stats.norm.logpdf(1, 3, 4) + stats.norm.logcdf(-40)),
        ("t(4, 1) + 2 * tden(4, 1)", stats.t.cdf(1, 4) + 2 * stats.t.pdf(1, 4)),
        ("invt(9, .975) - invttail(9, .975)", 2 * stats.t.ppf(0.975, 9)),
        ("nttail(9, 1, 2)", stats.nct.sf(2, 9, 1)),
        ("nchi2(2, 1, 3)", stats.ncx2.cdf(3, 2, 1)),
        ("Ftail(2, 9, 3) + 2 * Fden(2, 9, 3)", stats.f.sf(3, 2, 9) + 2 * stats.f.pdf(3, 2, 9)),
        ("Fden(2, 9, -1) + F(2, 9, -1)", 0),
        ("invF(2, 9, .3) + invFtail(2, 9, .01)", stats.f.ppf(0.3, 2, 9) + stats.f.isf(0.01, 2, 9)),
        (
            "binomial(10, 3, .4) + 2 * binomialp(10, 3, .4)",
            stats.binom.cdf(3, 10, 0.4) + 2 * stats.binom.pmf(3, 10, 0.4),
        ),
        ("binomialtail(10, 3, .4)", stats.binom.sf(2, 10, 0.4)),
        ("binomial(10, 10, .4) + binomialtail(10, 0, .4) + binomial(10, -1, .4)", 2),
        ("binomial(10, 3, invbinomial(10, 3, .025))", 0.025),
        ("binomialtail(10, 3, invbinomialtail(10, 3, .025))", 0.025),
        ("poisson(2, 3) + 2 * poissonp(2, 3)", stats.poisson.cdf(3, 2) + 2 * stats.poisson.pmf(3, 2)),
        ("poissontail(invpoissontail(3, .1), 3) + poisson(invpoisson(3, .2), 3)", 0.3),
        ("hypergeometricp(20, 7, 5, 2)", math.comb(7, 2) * math.comb(13, 3) / math.comb(20, 5)),
        ("ibeta(2, 3, invibeta(2, 3, .3)) + betaden(2, 3, .5) + ibeta(2, 3, 7)", 2.8),
        ("gammaden(2, 3, 1, 4) + gammap(2, 1)", stats.gamma.pdf(4, 2, 1, 3) + stats.gamma.cdf(1, 2)),
        (
            "logistic(1, 2, 3) + invlogistic(2, .3)",
            stats.logistic.cdf(3, 1, 2) + stats.logistic.ppf(0.3, 0, 2),
        ),
        ("exponential(2, 1) + 2 * exponentialden(2, 1)", 1),
    ],
)
def test_distributions_against_scipy_stats(text, expected):
    check(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('date("1jan20", "DMY", 2050)', 21915),
        ('date("200102", "20YMD")', 21916),
        ('date("20200102", "YMD") + date("01022020", "MDY")', 2 * 21916),
        ('date("March 3, 1960", "MDY")', 62),
        ('date("Mon 2 January 1960 at noon", "#DMY#")', 1),
        ('date("1960-03", "YM")', 60),
        ('year(date("1/2/960", "MDY"))', 960),
        ('date("1/2/20", "MDY")', MISSING),
        ('date("1121990", "MDY")', MISSING),
        ('date("29feb2023", "DMY")', MISSING),
        ('date("1/2/2020 x", "MDY")', MISSING),
        ('date("", "MDY")', MISSING),
        ('clock("1960-01-02T01:02:03.5", "YMD#hms")', 86_400_000 + 3_723_500),
        ('clock("19600101000001", "YMDhms")', 1000),
        ('clock("12:30 a.m.", "hm") + clock("1:00PM", "hm")', 13.5 * 3_600_000),
        ('clock("24:00", "hm")', MISSING),
        ('quarterly("1961q2", "YQ") + monthly("Feb 1960", "MY") + weekly("60 w3", "19YW")', 8),
        ('monthly("1960m13", "YM")', MISSING),
        ("tm(1961m2) + tq(1960q3) + tw(1960w2) + th(1961h1)", 18),
        ("tc(0:01)", 60_000),
        ("mdy(2, 30, 2020)", MISSING),
        ("mdy(1.5, 1, 2020)", MISSING),
        ("day(-.5) + year(-.5)", 31 + 1959),
        ("year(1e7)", MISSING),
        ("week(td(31dec2020)) + week(td(8jan2020))", 54),
        ("dofw(yw(2020, 52)) - td(23dec2020) + dofq(qofd(100)) + dofh(1) + dofm(-1)", 91 + 182 - 31),
        ("hh(tc(1jan1959 13:45:01)) + mm(hms(1, 2, 3)) + ss(mdyhms(1, 1, 2020, 0, 0, 1.5))", 16.5),
        ("dofc(-1) + dofc(cofd(7))", 6),
        ("age(td(29feb2000), td(28feb2001)) + 2 * age(td(29feb2000), td(1mar2001))", 2),
        ("age(1, 0)", MISSING),
        ("age_frac(td(1jan2000), td(2jul2004))", 4.5),
        ('datediff(td(31jan2020), td(29feb2020), "month") + datediff(400, 0, "year")', -1),
        (
            "isleapyear(1900) + isleapyear(2000) + daysinmonth(40) + lastdayofmonth(3) + firstdayofmonth(40)",
            91,
        ),
    ],
)
def test_dates(text, expected):
    check(text, expected)


@given(st.dates(date(100, 1, 1)))
def test_the_calendar_against_python(day):
    number = (day - date(1960, 1, 1)) // timedelta(days=1)
    assert calendar.day_of(day.year, day.month, day.day) == number
    assert tuple(np.ravel(calendar.date_of(np.array([float(number)])))) == (day.year, day.month, day.day)
    assert calendar.day_of_week(number) == day.isoweekday() % 7
    assert calendar.day_of_year(number) == day.timetuple().tm_yday


def test_functions_of_matrices_take_names_and_expressions():
    do = DoFile()
    do("matrix A = (1, 2 \\ 3, 4)\nmatrix rownames A = a b")
    shown = do("""display trace(A) det(A) rowsof(A \\ A) issymmetric(A'*A) el(A', 1, 2) A["b", 2] A[3, 1]""")
    assert shown == "5-24134.\n"


def test_a_function_that_stata_has_is_unsupported_and_any_other_is_a_slip():
    with pytest.raises(Unsupported):
        value('soundex("a")')
    with pytest.raises(StataError, match=r"unknown function sqr\(\)") as raised:
        value("sqr(2)")
    assert not isinstance(raised.value, Unsupported)


def test_no_name_is_in_the_table_twice():
    names = [name for group in SUBJECTS.values() for each in group for name in (each.name, *each.synonyms)]
    assert len(names) == len(FUNCTIONS)
    assert not set(LACKING.split()) & set(names)
