"""What the grammars declare, held against their own usage lines and against the ranges that options must have."""

import math
import re

import pytest

from rocstata.commands.registry import grammar_named, grammars
from rocstata.errors import StataError

# A command, its options, and their range. `1..5` is of whole numbers; the others are intervals of real numbers.
RANGES = """
rocreg: roc invroc (0,1); pauc (0,1]; fprpts breps 2..; iterate 0..16000; tolerance ltolerance nrtolerance [0,inf)
roctab: prevalence (0,1); reps 2..
comproc: pauc [0,1]; roc rocinv [0,1)
roccurve: roc rocinv [0,1); offset [0,.02]
rocglm: nsamp 2..
rocregplot: roc invroc (0,1)
diagt: dp 0..5; exact 1..1000
power oneroc: alpha power beta (0,1); n n1 n0 1..1000000000000000; ratio [1e-6,1e6]
power tworoc: corr (-1,1)
diagsampsi: prev width (0,1)
rocvalidate: reps folds 2..1000000; repeats 1..1000; maxthreshold [1e-6,1]
splitsample: nsplit 2..10000; split (0,inf); values 0..
brier: group 2..10000
pmcalplot: bin 2..10000; cutpoints [0,1]; span (0,2]
dca: xstart xstop [0,1]; xby prevalence (0,1); interventionper (0,inf)
cvauroc: kfold 2..
bsvalidation: reps 2..; group 2..10000
graph export: quality 0..100
list: separator 0..2045; abbreviate string 1..2045; linesize 40..2045
summarize: separator 0..2045
ci: separator 0..2045
centile: centile [0,100]
tabstat: labelwidth varwidth 8..32
pwcorr: star print (0,100)
estat classification: cutoff [0,1]
estat gof: group 2..
estat ic: n 1..
lincom: df 1..
stepwise: pr pe (0,1)
stset: scale (0,inf)
melogit: intpoints 3..300
meqrlogit: intpoints 1..300
xtlogit: intpoints 4..300
bootstrap: reps 2..; size dots 1..
bstat: n 1..
simulate: reps dots 1..
saveold: version 11..19
rename: addnumber renumber 0..
decode: maxlength 1..
split: limit 1..
egen: p (0,100); sd (0,inf); nummode group block truncate 1..
xtile: nquantiles 2..
_pctile: percentiles (0,100)
ds: varwidth 5..32; skip 1..10; indent 0..244
mkmat: nchar 1..32
matlist: twidth 4..64; left 0..200
"""


def ranges():
    for command, _, rest in (line.partition(": ") for line in RANGES.strip().splitlines()):
        for *options, span in map(str.split, rest.split(";")):
            yield from ((command, option, span) for option in options)


def edges(span):
    """Values at and around the ends, and whether each is within."""
    if ".." in span:
        low, _, high = span.partition("..")
        top = {int(high): True, int(high) + 1: False} if high else {}
        return {int(low) - 1: False, int(low): True, int(low) + 1: True, int(low) + 0.5: False} | top
    low, high = map(float, span[1:-1].split(","))
    found = {low - 1e-9: False, low: span[0] == "[", low + 1e-9: True}
    if high == math.inf:
        return found
    return found | {high * (1 - 1e-9): True, high: span[-1] == "]", high * (1 + 1e-9): False}


@pytest.mark.parametrize(("command", "name", "span"), list(ranges()))
def test_an_option_takes_its_range_and_no_more(command, name, span):
    (option,) = (each for each in grammar_named(command).options if each.name == name and each.argument)

    def is_taken(value):
        try:
            option.argument.read(repr(value))
        except (StataError, ValueError):
            return False
        return True

    assert {value: is_taken(value) for value in edges(span)} == edges(span)


def disagreeing(declared, shown):
    """The commands that declare what their usage lines do not show, or the reverse."""
    return {
        each.name for each in grammars() if declared(each) != any(shown(each, line) for line in each.usage)
    }


def test_a_command_takes_if_and_in_when_its_usage_shows_them():
    of_another_command = {"stepwise", "sw", "svy", "predict", "syntax"}
    read_by_the_command = {"twoway", "scatter", "sc", "line", "estimates esample"}
    found = disagreeing(lambda each: each.qualifiers, lambda _, line: re.search(r"[ []if\b", line))
    assert found == {*of_another_command, *read_by_the_command, "sort"}  # sort takes only `in`


def test_a_command_takes_a_file_after_using_when_its_usage_shows_one():
    found = disagreeing(lambda each: each.using, lambda _, line: "using" in line)
    assert found == {"estimates save", "estimates use", "log using", "syntax"}


def test_a_command_takes_words_before_its_options_when_its_usage_shows_some():
    def has_words(grammar, line):
        return not re.fullmatch(rf"{grammar.name}( \[(if|in|weight)\])*( ?\[?,.*)?", line)

    found = disagreeing(lambda each: each.takes_body, has_words)
    assert found == {"return list", "ereturn list", "macro dir", "stepwise", "svy_estat gof", "append"}
