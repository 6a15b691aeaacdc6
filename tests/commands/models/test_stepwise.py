"""stepwise, against the same search made line by line."""

import re

import pytest

from rocstata.core.models.stepwise import Search, select
from rocstata.errors import StataError
from tests.commands.models.fits import names_of
from tests.running import Lab

TERMS = ["age", "y1", "male", "y2", "w", "y3", "id"]


def p_value(lab, command, model, term, by_likelihood):
    lab(f"{command} d {' '.join(model)}")
    if by_likelihood:
        lab("estimates store larger", f"{command} d {' '.join(set(model) - {term})}", "lrtest larger")
    else:
        lab(f"test {term}")
    return lab.context.r.scalars["p"]


@pytest.mark.parametrize(("command", "option"), [("logit", ""), ("probit", "lr"), ("regress", "")])
@pytest.mark.parametrize("limit", ["pr", "pe"])
def test_each_step_is_the_one_that_test_or_lrtest_would_take(command, option, limit):
    lab = Lab()
    lab("drop if missing(y1, y2, y3)")
    printed = lab(f"stepwise, {limit}(.1) {option}: {command} d {' '.join(TERMS)}")
    final, model, expected = names_of(lab), set(TERMS if limit == "pr" else []), []
    while True:
        candidates = model if limit == "pr" else set(TERMS) - model
        tested = [(p_value(lab, command, model | {term}, term, option), term) for term in candidates]
        p, term = max(tested) if limit == "pr" else min(tested)
        if (p < 0.1) == (limit == "pr"):
            break
        model ^= {term}
        expected.append((f"{p:.4f}", term))
    assert expected
    assert re.findall(r"p = (\S+) .*ing (\w+)", printed) == expected
    assert set(final.split()) == {*model, "_cons"}


def test_a_removed_term_gives_its_place_to_the_last_and_can_come_back():
    def significance(model, tested):
        return {0: 0.9 if 2 in model else 0.01, 2: 0.5}.get(tested, 0.001)

    chosen, steps = select(4, Search(0.2, 0.1), significance)
    assert [(step.candidate, step.added) for step in steps] == [(0, False), (2, False), (0, True)]
    assert chosen == [3, 1, 0]


@pytest.mark.parametrize(
    ("search", "chosen"),
    [
        (Search(0.2, None, locks_first=True), [0, 1, 3]),
        (Search(0.2, None, hierarchical=True), [0, 1, 2, 3]),
        (Search(None, 0.2, forward=True), [3, 1]),
        (Search(None, 0.2, forward=True, hierarchical=True), []),
        (Search(None, 0.2, forward=True, hierarchical=True, locks_first=True), [0, 1]),
    ],
)
def test_locked_and_hierarchical_searches(search, chosen):
    assert select(4, search, lambda model, tested: [0.9, 0.1, 0.5, 0.01][tested])[0] == chosen


def test_the_full_model_fixes_the_sample():
    lab = Lab()
    lab("replace w = . in 1/20", "generate one = 1", "generate sure = d & _n > 290")
    lost = int(lab("count if sure"))
    printed = lab("sw logistic d y1 one (w male) sure, pr(.01) coef")
    assert printed.startswith(
        "note: o.one omitted because of estimability.\nnote: sure omitted because of estimability.\n"
        f"note: {lost} obs omitted because of estimability.\n\nWald test, begin with full model:\n"
    )
    assert "removing w male\n" in printed
    assert printed.endswith(Lab()("logit d y1 if _n > 20 & !(d & _n > 290), nolog"))
    assert lab.context.e.macros["stepwise"] == "stepwise"
    assert lab("stepwise") == lab("logistic")


def test_each_level_of_a_factor_is_a_term():
    printed = Lab(version=16)("stepwise, pe(.05): logit d i.r1")
    assert printed.startswith(
        "note: 1b.r1 dropped because of estimability\n" + " " * 22 + "begin with empty model\n"
    )
    assert "<  0.0500  adding  5.r1\n" in printed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("stepwise: logit d y1", "at least one of"),
        ("stepwise, pr(.1) pe(.2): logit d y1", r"pr\(.1\) <= pe\(.2\) invalid"),
        ("stepwise, pr(.1) lr: logit d y1, robust", "option lr is not allowed"),
        ("stepwise, pr(.1): roctab d y1", "not supported by stepwise"),
        ("stepwise, pr(.1): logit d i.r1", "factor variables and time-series operators not allowed"),
        ("stepwise, pr(1e-20): logit d male, noconstant", "too few variables"),
        ("stepwise, pr(.1)", "invalid syntax"),
        ("stepwise", "last estimates not found"),
    ],
)
def test_refusals(line, message):
    with pytest.raises(StataError, match=message):
        Lab(version=15)(line)


def test_the_likelihood_ratio_test_of_several_terms_has_as_many_degrees_of_freedom():
    lab = Lab()
    lab("logit d y1 age male w", "estimates store larger", "logit d y1", "lrtest larger")
    assert lab.context.r.scalars["df"] == 3
    assert f"p = {lab.context.r.scalars['p']:.4f} >= 0.0001, removing age male w" in lab(
        "stepwise, pr(.0001) lr: logit d y1 (age male w)"
    )
