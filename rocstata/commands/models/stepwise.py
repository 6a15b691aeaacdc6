"""`stepwise`: choosing a model's terms by their significance."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from rocstata.commands.models.estimator import estimator_in
from rocstata.commands.models.problem import Problem
from rocstata.commands.models.refitting import TermSearch
from rocstata.core.models.stepwise import Search
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.stepwise import estimability_notes, search_lines
from rocstata.render.numbers import plain
from rocstata.results.model import FittedModel, Selection
from rocstata.results.terms import Term
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax, split_at_options
from rocstata.syntax.options import Options, TypedOption, find_option, read_options, split_options
from rocstata.syntax.scanning import partition

_FIRST_WITH_FACTORS = 16


def run(call: Call, context: Context) -> None:
    if not (call.inner or partition(call.body, ",")[0].strip() or _own_options(call)):
        _replay(call, context)
        return
    options, line = _options_and_line(call)
    search, inner = _search_of(options), context.interpreter.parse(line)
    estimator = estimator_in(inner.grammar)
    if estimator is None or "stepwise" not in estimator.prefixes:
        # Stata may well step through a program, or through a model behind another prefix.
        error = Unsupported if inner.inner or not inner.grammar.name else StataError
        raise error(f"{inner.grammar.name or line.split()[0]} is not supported by stepwise", 199)
    if "vce(bootstrap)" in inner.options:
        raise StataError("vce(bootstrap) is not allowed with stepwise")
    whole = estimator.read(inner, context)
    if search.by_likelihood and whole.specification.robust:
        raise StataError("option lr is not allowed with pweights, robust, or cluster()")
    if context.settings.version < _FIRST_WITH_FACTORS and not all(each.is_plain for each, _ in whole.effects):
        raise StataError("factor variables and time-series operators not allowed", 101)

    # The full model fixes the sample of every step, and what it omits leaves the search.
    full, sample = estimator.fit(whole)[:2]
    selection = Selection(search, _candidates(whole, full.omitted))
    terms = sum(selection.candidates, ())
    problem = whole._replace(sample=sample).asking(command_line=call.text, terms=terms, selection=selection)
    places, steps = TermSearch(estimator, problem.arrays(), problem.specification, selection).run()
    if not places and "noconstant" in inner.options:
        raise StataError(
            "too few variables specified", 102, "no term is significant, and there is no constant"
        )
    final = estimator.fit(problem.asking(terms=tuple(terms[place] for place in places))).model
    if not context.console.quiet:
        names = [" ".join(term.name() for term in candidate) for candidate in selection.candidates]
        lost_rows = whole.sample.size - sample.size
        context.console.show(estimability_notes(_inestimable(whole, full), lost_rows, context.style))
        context.console.show(search_lines(search, steps, names, context.style))
    estimator.report(inner._replace(text=call.text), final, context, sample.mask)


def _replay(call: Call, context: Context) -> None:
    if context.fit is None or "stepwise" not in context.e.macros:
        raise StataError("last estimates not found", 301)
    context.interpreter.run_call(
        context.interpreter.parse(f"{context.fit.postestimation.replay} {call.body}")
    )


def _own_options(call: Call) -> list[TypedOption]:
    return [
        each
        for each in split_options(partition(call.body, ",")[2])
        if find_option(each, call.grammar.options)
    ]


def _options_and_line(call: Call) -> tuple[Options, str]:
    """The options of the search, and the model's line, which gets any others.

    The old form, `sw logit y x, pr(.1) or`, has no colon and mixes the options of both commands.
    """
    line, _, text = partition(call.body, ",")
    if bool(line.strip()) == bool(call.inner):
        raise invalid_syntax(call)
    own = _own_options(call)
    others = " ".join(each.text for each in split_options(text) if each not in own)
    main, options = split_at_options(call.inner or line)
    return read_options(own, call.grammar.options), f"{main}, {options} {others}"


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
    return Search(removal, entry, forward, "hierarchical" in options, "lockterm1" in options, "lr" in options)


def _candidates(whole: Problem, omitted: Sequence[bool]) -> tuple[tuple[Term, ...], ...]:
    """The candidates of the search: each estimated term by itself, unless it was typed in parentheses."""
    bundled = [(effect.bundle, term) for effect, terms in whole.effects for term in terms]
    keyed = [
        (-place - 1 if bundle is None else bundle, term)
        for place, (bundle, term) in enumerate(bundled)
        if not omitted[place]
    ]
    return tuple(tuple(term for _, term in group) for _, group in groupby(keyed, lambda each: each[0]))


def _inestimable(whole: Problem, full: FittedModel) -> list[str]:
    """The names of the omitted terms. Only a variable that is constant from the start is marked `o.`."""
    constant = (np.ptp(whole.arrays().regressors, axis=1) == 0).tolist()
    return [
        term.name(omitted=is_constant and not term.factors)
        for term, omitted, is_constant in zip(full.terms, full.omitted, constant, strict=False)
        if omitted
    ]
