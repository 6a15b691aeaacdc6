"""`stepwise`: choosing a model's terms by their significance."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from itertools import groupby
from typing import Any

import numpy as np

from rocstata.commands.common.maximize_options import not_converged
from rocstata.commands.models.estimation import Estimator, Problem, read_problem
from rocstata.commands.models.factor_varlists import Effect
from rocstata.core.distributions import chi2_tail
from rocstata.core.linear_algebra import wald_test
from rocstata.core.models.stepwise import Search, Significance, select
from rocstata.errors import StataError
from rocstata.render.models.stepwise import estimability_notes, search_lines
from rocstata.render.numbers import plain
from rocstata.results.model import Model
from rocstata.results.terms import Term
from rocstata.results.wald import p_value_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.options import Options, find_option, read_options, split_options
from rocstata.syntax.scanning import partition

# The module, among the models, that has each command's ESTIMATOR.
_MODULES = {
    "logit": "binary_models",
    "logistic": "binary_models",
    "probit": "binary_models",
    "regress": "regress",
}
_FIRST_WITH_FACTORS = 16

_Candidate = Sequence[Term]


def run(call: Call, context: Context) -> None:
    if not (call.body or call.inner):
        _replay(context)
        return
    options, line = _options_and_line(call)
    search, inner = _search_of(options), context.interpreter.parse(line)
    if (command := inner.grammar.name) not in _MODULES:
        raise StataError(f"{command} is not supported by stepwise", 199)
    estimator: Estimator[Any] = import_module(f"{__package__}.{_MODULES[command]}").ESTIMATOR
    whole, effects = read_problem(inner, context)
    if "lr" in options and whole.specification.robust:
        raise StataError("option lr is not allowed with pweights, robust, or cluster()")
    if context.settings.version < _FIRST_WITH_FACTORS and not all(effect.is_plain for effect, _ in effects):
        raise StataError("factor variables and time-series operators not allowed", 101)

    # The full model fixes the sample of every step, and what it omits leaves the search.
    full, sample = estimator.fit(whole, inner)
    candidates = _candidates(effects, full.omitted)
    specification = whole.specification._replace(command_line=call.text, stepwise=True)
    problem = whole._replace(specification=specification, sample=sample)

    @cache
    def fitted(chosen: tuple[int, ...]) -> Model:
        terms = [term for each in chosen for term in candidates[each]]
        model: Model = estimator.fit(problem.with_terms(terms), inner)[0]
        if not model.converged:
            raise not_converged()
        return model

    def by_wald(chosen: tuple[int, ...], tested: int) -> float:
        model = fitted(chosen)
        rows = np.repeat([each == tested for each in chosen], [len(candidates[each]) for each in chosen])
        places = np.flatnonzero(rows)
        wald = wald_test(
            model.estimates[places], model.covariance[np.ix_(places, places)], np.eye(len(places))
        )
        return p_value_of(wald, model.test_df)

    def by_likelihood(chosen: tuple[int, ...], tested: int) -> float:
        larger, smaller = fitted(chosen), fitted(tuple(each for each in chosen if each != tested))
        return chi2_tail(2 * (larger.log_likelihood - smaller.log_likelihood), larger.rank - smaller.rank)

    significance: Significance = by_likelihood if "lr" in options else by_wald
    chosen, steps = select(len(candidates), search, significance)
    if not (chosen or specification.has_constant):
        raise StataError(
            "too few variables specified", 102, "no term is significant, and there is no constant"
        )
    final = fitted(tuple(chosen))
    if not context.console.quiet:
        names = [" ".join(term.name() for term in candidate) for candidate in candidates]
        lost_rows = whole.sample.size - sample.size
        context.console.show(estimability_notes(_inestimable(whole, full), lost_rows, context.style))
        context.console.show(search_lines(search, steps, names, "lr" in options, context.style))
    estimator.report(inner._replace(text=call.text), final, sample.mask, context)


def _replay(context: Context) -> None:
    if context.fit is None or "stepwise" not in context.e.macros:
        raise StataError("last estimates not found", 301)
    context.interpreter.run_call(context.interpreter.parse(context.fit.postestimation.replay))


def _options_and_line(call: Call) -> tuple[Options, str]:
    """The old form, `sw logit y x, pr(.1) or`, has no colon and mixes the options of both commands."""
    line, _, text = partition(call.body, ",")
    typed, table = split_options(text), call.grammar.options
    if bool(line.strip()) == bool(call.inner):
        raise invalid_syntax(call)
    if call.inner:
        return read_options(typed, table), call.inner
    own = [each for each in typed if find_option(each, table)]
    others = (each.text for each in typed if each not in own)
    return read_options(own, table), f"{line}, {' '.join(others)}"


def _search_of(options: Options) -> Search:
    removal, entry = options.optional("pr", float), options.optional("pe", float)
    if removal is None and entry is None:
        raise StataError("at least one of pr(#) and pe(#) must be specified")
    if removal is not None and entry is not None:
        if removal <= entry:
            raise StataError(f"pr({plain(removal)}) <= pe({plain(entry)}) invalid")
        if "hierarchical" in options:
            raise StataError("option hierarchical may not be specified with both pr() and pe()")
    if "forward" in options and entry is None:
        raise StataError("option forward requires pe()")
    forward = "forward" in options or removal is None
    return Search(removal, entry, forward, "hierarchical" in options, "lockterm1" in options)


def _candidates(
    effects: Sequence[tuple[Effect, Sequence[Term]]], omitted: Sequence[bool]
) -> list[_Candidate]:
    """Each estimated term is a candidate by itself, unless it was typed in parentheses."""
    bundled = [(effect.bundle, term) for effect, terms in effects for term in terms]
    keyed = [
        (-place - 1 if bundle is None else bundle, term)
        for place, (bundle, term) in enumerate(bundled)
        if not omitted[place]
    ]
    return [[term for _, term in group] for _, group in groupby(keyed, lambda each: each[0])]


def _inestimable(whole: Problem, full: Model) -> list[str]:
    """The names of the omitted terms. Only a variable that is constant from the start is marked `o.`."""
    constant = (np.ptp(whole.regressors(), axis=1) == 0).tolist()
    return [
        term.name(omitted=is_constant and not term.factors)
        for term, omitted, is_constant in zip(full.terms, full.omitted, constant, strict=False)
        if omitted
    ]
