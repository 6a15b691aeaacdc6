"""Reading a model's line into a problem: what is asked for, its variables, and its sample."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from rocstata.commands.common.maximize_options import maximization_of
from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.commands.models.factor_varlists import ModelEffect, read_effects
from rocstata.commands.models.factors import Variables, term_values, terms_of, variables_named, variables_of
from rocstata.core.arrays import Floats
from rocstata.core.models.estimate import ModelData
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.results.model import Offset, Specification
from rocstata.results.terms import Term
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call
from rocstata.syntax.grammar import Grammar

_IN_SAMPLE = parse_call(Grammar("", "", "", (), qualifiers=True), "", "if e(sample)")


class Problem(NamedTuple):
    """A model that is ready to be fitted.

    `variables` holds every variable that the specification names. `effects` pairs each variable, factor or
    interaction that was typed with the terms that it expands into.
    """

    specification: Specification
    variables: Variables
    sample: Sample
    effects: Sequence[tuple[ModelEffect, Sequence[Term]]] = ()

    def column(self, name: str) -> Floats:
        return self.sample.values(self.variables[name])

    def asking(self, **changes: Any) -> "Problem":
        """The problem with these fields of its specification changed."""
        return self._replace(specification=replace(self.specification, **changes))

    def arrays(self) -> ModelData:
        """The sample's values. A string variable among the model's own columns gives its groups' numbers."""
        asked, sample = self.specification, self.sample
        own = {role: self.variables[name] for role, name in asked.columns.items()}
        return ModelData(
            term_values(asked.terms, self.variables, sample),
            np.array([term.is_base for term in asked.terms], dtype=bool),
            self.column(asked.outcome),
            np.ones(sample.size) if sample.weights is None else sample.weights,
            offset_values(asked.offset, self.variables, sample) if asked.offset else None,
            asked.has_constant,
            counts_rows=asked.weight_kind in ("", "fweight"),
            clusters=sample.groups([self.variables[asked.cluster]]) if asked.cluster else None,
            columns={
                role: sample.groups([each]).astype(np.float64) if each.is_string else sample.values(each)
                for role, each in own.items()
            },
        )


def offset_values(offset: Offset, variables: Variables, sample: Sample) -> Floats:
    """What an offset adds to each row's index; NaN for an exposure that has no logarithm."""
    values = sample.values(variables[offset.variable])
    return np.log(np.where(values > 0, values, np.nan)) if offset.is_exposure else values


def read_problem(
    call: Call,
    context: Context,
    *,
    is_binary: bool = False,
    outcome_name: str = "",
    columns: Mapping[str, Variable] | None = None,
) -> Problem:
    """The problem that a line poses, from its varlist, qualifiers, weight, and the options that models share.

    is_binary: the outcome is a true status, which --case may have to recode.
    outcome_name: the name of the outcome, for a model whose varlist has only regressors.
    columns: other variables that each row must have, by the model's names for them.
    """
    effects, columns = read_effects(call.body, context.data), columns or {}
    name, effects = (outcome_name, effects) if outcome_name else _split_outcome(effects, call)
    (outcome,) = numeric_variables(name, context, status_first=is_binary)
    variables = {outcome.name: outcome, **variables_of(effects, context)}
    offset = _offset(call, context)
    variables |= variables_named([offset.variable], context) if offset else {}
    robust, cluster = _variance_kind(call, context)
    variables |= {each.name: each for each in (cluster, *columns.values()) if each}
    sample = select_sample(call, context, list(variables.values()))
    if not sample.size:
        raise StataError("no observations", 2000)
    if offset and np.isnan(offset_values(offset, variables, sample)).any():
        raise StataError("exposure() must be greater than zero", 459)
    terms = terms_of(effects, variables, sample, context)
    specification = Specification(
        command=call.grammar.name,
        command_line=call.text,
        outcome=outcome.name,
        terms=tuple(term for each in terms for term in each),
        has_constant="noconstant" not in call.options,
        equation=outcome.name,
        offset=offset,
        weight=call.weight,
        robust=robust,
        cluster=cluster.name if cluster else "",
        columns={role: variable.name for role, variable in columns.items()},
        convergence=maximization_of(call.options, context).convergence,
    )
    return Problem(specification, variables, sample, list(zip(effects, terms, strict=True)))


def problem_of(asked: Specification, context: Context) -> Problem:
    """The problem of the last fit, or of one like it, on the rows of e(sample) as they are now."""
    names = [asked.outcome, *(part.variable for term in asked.terms for part in term.parts)]
    variables = variables_named([*names, asked.offset.variable] if asked.offset else names, context)
    variables |= {name: context.data[name] for name in (asked.cluster, *asked.columns.values()) if name}
    sample = select_sample(_IN_SAMPLE._replace(weight=asked.weight), context, list(variables.values()))
    if not sample.size:
        raise StataError("no observations", 2000, "no row of the data is in e(sample)")
    return Problem(asked, variables, sample)


def _split_outcome(effects: list[ModelEffect], call: Call) -> tuple[str, list[ModelEffect]]:
    if not effects:
        raise StataError("varlist required", 100)
    if not effects[0].is_plain:
        is_factor = len(effects[0].components) == 1
        raise StataError(f"depvar may not be {'a factor variable' if is_factor else 'an interaction'}")
    if len(effects) == 1 and "noconstant" in call.options:
        raise StataError("too few variables specified", 102, "noconstant needs a regressor")
    return effects[0].components[0].name, effects[1:]


def _offset(call: Call, context: Context) -> Offset | None:
    for option in ("offset", "exposure"):
        if option in call.options:
            return Offset(
                one_variable(call.options.get(option, ""), option, context).name, option == "exposure"
            )
    return None


def _variance_kind(call: Call, context: Context) -> tuple[bool, Variable | None]:
    """Whether the variance is robust, and its clusters."""
    options, weight_kind = call.options, call.weight.kind if call.weight else ""
    if weight_kind == "iweight":
        raise Unsupported("iweights not allowed", 101, "Stata has them, but rocstata does not")
    kind, _, name = options.get("vce", "robust" if "robust" in options else "").partition(" ")
    # The old spellings may stand beside a vce() that agrees with them.
    if "cluster" in options and kind not in ("", "robust"):
        raise StataError("only one of vce() or cluster() may be specified")
    if "robust" in options and kind not in ("robust", "cluster"):
        raise StataError("only one of vce() or robust may be specified")
    if name := name or options.get("cluster", ""):
        return True, one_variable(name, "cluster", context)
    if weight_kind == "pweight" and kind not in ("", "robust"):
        raise StataError(f"vce({kind}) not allowed with pweights")
    return kind == "robust" or weight_kind == "pweight", None
