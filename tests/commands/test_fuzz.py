"""Any line on any data ends in a result or a StataError, with no NumPy warning."""

import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.commands.registry import SHELL_COMMANDS, grammar_named, grammars
from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_call
from rocstata.render.stored_json import json_entry
from rocstata.syntax.arguments import VARLIST
from tests.running import Lab, dataset

FOLLOWERS = {
    "rocreg_p": "predict new",
    "rocregplot": "rocregplot",
    "estat nproc": "estat nproc",
    "rocplot": "rocplot",
}
ARGUMENTS = [
    "2",
    "3",
    ".5",
    ".2 .9",
    "0",
    "-1",
    "1e300",
    ".",
    "",
    "x",
    "g",
    "x g",
    "s",
    "y",
    "x=1",
    "0 1 4",
    "out",
]
ARGUMENTS += [
    "linear",
    "normal",
    "parametric",
    "logit",
    "opg",
    "bfgs",
    "youden",
    "1,-1",
    "%9.2f",
    "bc",
    "out, replace",
]
PIECES = [
    *"()[],\"`'=*/\\-+<>!&|^.:#$~? \t\0é٣²",
    " if ",
    " in ",
    "[fw=",
    "//",
    "/*",
    "d",
    "y",
    "1",
    "1e999",
    "_n",
]
PIECES += [option.name for name in SHELL_COMMANDS for option in grammar_named(name).options]
VALUES = st.sampled_from([0, 1, 2, 3, 4, 0.5, -7.25, 1e300, -1e300, 1e-300, 1e9, math.nan])


@st.composite
def texts(draw):
    name = draw(st.sampled_from([grammar.name for grammar in grammars()]))
    return f"{name} {''.join(draw(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=14)))}"


@st.composite
def data(draw):
    """Few rows, so that constant columns, thin strata and separation are the rule."""
    rows = draw(st.integers(0, 24))

    def column(values):
        return draw(st.lists(values, min_size=rows, max_size=rows))

    measured = st.integers(0, 9) | VALUES if draw(st.booleans()) else st.integers(0, 9)
    columns = {name: column(measured) for name in ("y", "z", "x")}
    return dataset(
        d=[row % 2 for row in range(rows)],
        g=column(st.integers(1, 2)),
        s=column(st.sampled_from("ab")),
        **columns,
    )


def options_of(draw, name):
    """Options of which each parses when added to those before it."""
    grammar, chosen = grammar_named(name), []
    for option in draw(
        st.lists(st.sampled_from([each for each in grammar.options if not each.for_graph]), max_size=7)
    ):
        for argument in draw(st.permutations(ARGUMENTS)) if option.argument else [None]:
            typed = option.name.replace("#", "1") + ("" if argument is None else f"({argument})")
            is_varlist = option.argument is not None and option.argument.read is VARLIST.read
            with contextlib.suppress(StataError):
                if not is_varlist or argument in ("x", "g", "x g", "s", "y"):
                    innermost_call(f"{name} , {' '.join([*chosen, typed])}", 19)
                    chosen.append(typed)
                    break
    return " ".join(chosen)


@st.composite
def analyses(draw):
    name = draw(st.sampled_from([*SHELL_COMMANDS, "rocreg", "rocreg"]))
    body = draw(
        st.sampled_from(["d y", "d y", "d y z", "d y z", "d y if g == 1", "d y [fw=g]", "d y z [fw=x]"])
    )
    options = options_of(draw, name)
    if name == "rocreg":
        options += draw(
            st.sampled_from(["", " probit", " probit ml", " probit roccov(x) bsave(out, replace)"])
        )
    few = {"rocreg": "breps(5)", "comproc": "nsamp(5)", "roccurve": "nsamp(5)", "rocglm": "nsamp(5)"}.get(
        name, ""
    )
    if any(word in options for word in (" ml", "nobootstrap", "breps", "nsamp")):
        few = ""
    follower = draw(st.sampled_from(sorted(FOLLOWERS)))
    return f"{name} {body}, {options} {few}", f"{FOLLOWERS[follower]}, {options_of(draw, follower)}", name


def parses_or_is_refused(text):
    try:
        assert innermost_call(text, 19) is not None
    except StataError as error:
        assert error.message


def runs_or_is_refused(columns, lines, version, textbook):
    lab = Lab(columns, version=version, textbook=textbook)
    for line in lines:
        try:
            assert not {"nan", "inf", "-inf"} & set(lab(line).split())
        except StataError as error:
            assert error.message
    for analysis in lab.context.recording.analyses:
        assert json_entry(analysis, is_first=True).lstrip().startswith("{")


WHOLE_RUNS = data(), analyses(), st.sampled_from([12, 16, 19]), st.booleans()


@settings(max_examples=300)
@given(texts())
def test_the_parser(text):
    parses_or_is_refused(text)


@given(*WHOLE_RUNS)
def test_the_analyses(columns, lines, version, textbook):
    runs_or_is_refused(columns, lines, version, textbook)


@pytest.mark.slow
@settings(max_examples=60_000)
@given(texts())
def test_the_parser_at_length(text):
    parses_or_is_refused(text)


@pytest.mark.slow
@settings(max_examples=6000)
@given(*WHOLE_RUNS)
def test_the_analyses_at_length(columns, lines, version, textbook):
    runs_or_is_refused(columns, lines, version, textbook)
