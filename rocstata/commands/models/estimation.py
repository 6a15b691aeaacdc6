"""What logit, logistic, probit and regress share: reading the line into a problem, and replaying a fit."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from rocstata.commands.common.maximize_options import table_options_of
from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.commands.models.factor_varlists import Effect, read_effects
from rocstata.commands.models.factors import Variables, term_values, terms_of, variables_named, variables_of
from rocstata.commands.models.grammar.shared import REPLAY_OPTIONS
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.data.dataset import Dataset
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.term_rows import TermOptions
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import Model, Specification
from rocstata.results.stored import Stored
from rocstata.results.terms import Term
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

Kind = TypeVar("Kind", bound=Model)


class Problem(NamedTuple):
    """A model that is ready to be fitted. `variables` holds every one that the specification names."""

    specification: Specification
    variables: Variables
    sample: Sample
    data: Dataset

    def column(self, name: str) -> Floats:
        return self.sample.values(self.variables[name])

    def regressors(self) -> Floats:
        """The values (terms, rows) of the terms, without the constant."""
        return term_values(self.specification.terms, self.variables, self.sample)

    def clusters(self) -> Integers | None:
        name = self.specification.cluster
        return self.sample.groups([self.variables[name]]) if name else None

    def with_terms(self, terms: Sequence[Term]) -> "Problem":
        return self._replace(specification=self.specification._replace(terms=tuple(terms)))


class Estimator(NamedTuple, Generic[Kind]):
    """How `stepwise` drives an estimation command.

    fit: gives the model, and the sample that it used.
    report: shows the header and the table, and posts the results with that sample.
    """

    fit: Callable[[Problem, Call], tuple[Kind, Sample]]
    report: Callable[[Call, Kind, Mask | None, Context], None]


def read_problem(
    call: Call, context: Context, *, is_binary: bool = False
) -> tuple[Problem, list[tuple[Effect, list[Term]]]]:
    """The problem that a line poses, and the terms that come of each effect."""
    outcome, effects = _outcome_and_effects(call, context)
    (dependent,) = numeric_variables(outcome.components[0].name, context, status_first=is_binary)
    variables = {dependent.name: dependent, **variables_of(effects, context)}
    offset = ""
    if "offset" in call.options:
        offset = one_variable(call.options.get("offset", ""), "offset", context).name
        variables |= variables_named([offset], context)
    robust, cluster = _variance_kind(call, context)
    variables |= {cluster.name: cluster} if cluster else {}
    sample = select_sample(call, context, list(variables.values()))
    if not sample.size:
        raise StataError("no observations", 2000)
    terms = terms_of(effects, variables, sample, context)
    specification = Specification(
        command=call.grammar.name,
        command_line=call.text,
        outcome=dependent.name,
        terms=tuple(term for each in terms for term in each),
        has_constant="noconstant" not in call.options,
        offset=offset,
        weight=call.weight,
        robust=robust,
        cluster=cluster.name if cluster else "",
    )
    return Problem(specification, variables, sample, context.data), list(zip(effects, terms, strict=True))


def _outcome_and_effects(call: Call, context: Context) -> tuple[Effect, list[Effect]]:
    effects = read_effects(call.body, context.data)
    if not effects:
        raise StataError("varlist required", 100)
    if not effects[0].is_plain:
        is_factor = len(effects[0].components) == 1
        raise StataError(f"depvar may not be {'a factor variable' if is_factor else 'an interaction'}")
    if len(effects) == 1 and "noconstant" in call.options:
        raise StataError("too few variables specified", 102, "noconstant needs a regressor")
    return effects[0], effects[1:]


def _variance_kind(call: Call, context: Context) -> tuple[bool, Variable | None]:
    """Whether the variance is robust, and its clusters."""
    options, weight_kind = call.options, call.weight.kind if call.weight else ""
    if weight_kind == "iweight":
        raise Unsupported("iweights not allowed", 101, "Stata has them, but rocstata does not")
    kind, _, name = options.get("vce", "robust" if "robust" in options else "").partition(" ")
    if kind == "bootstrap":
        raise StataError("vce(bootstrap) is not allowed with stepwise")
    if "vce" in options and "cluster" in options:
        raise StataError("only one of vce() or cluster() may be specified")
    if name := name or options.get("cluster", ""):
        return True, one_variable(name, "cluster", context)
    if weight_kind == "pweight" and kind not in ("", "robust"):
        raise StataError(f"vce({kind}) not allowed with pweights")
    return kind == "robust" or weight_kind == "pweight", None


def replayed(call: Call, kind: type[Kind], context: Context) -> Kind:
    """The last fit, for a line that names no variables."""
    if call.condition or call.rows or call.weight:
        raise StataError("varlist required", 100)
    model = context.last_fit(kind)
    for name in call.options:
        if name not in REPLAY_OPTIONS:
            raise StataError(f"option {name} not allowed", hint="name the variables to fit the model again")
    return model


def shows_odds_ratios(call: Call) -> bool:
    return "coef" not in call.options if call.grammar.name == "logistic" else "or" in call.options


def display_options_of(options: Options) -> TableOptions:
    terms = TermOptions(
        "all" if "allbaselevels" in options else "main" if "baselevels" in options else "none",
        empty_cells="noemptycells" not in options,
        value_labels="nofvlabel" not in options,
        spacers="vsquish" not in options,
    )
    return table_options_of(options)._replace(legend="coeflegend" in options, terms=terms)


def post(call: Call, model: Model, shown: Coefficients, sample: Mask | None, context: Context) -> None:
    """Leave e(), and r(table) of the coefficients as they were shown. A replay has no sample, and keeps e()."""
    r = Stored({"level": shown.level}, matrices={"table": shown.table})
    context.store_estimates(call, model, context.e if sample is None else model.e, r, shown.summary, sample)
