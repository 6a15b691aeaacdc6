"""What rocreport says of each marker by itself: its values, its area, its cutpoint and that cutpoint's optimism."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.bootstrap_run import draw_replicates
from rocstata.commands.common.options import USUAL_REPLICATIONS
from rocstata.commands.common.reversal import in_own_units, reversed_from
from rocstata.commands.common.variables import hint_if_reversed
from rocstata.commands.roc.cutpoints import choose, measured
from rocstata.commands.roc.grammar.study_options import Criterion
from rocstata.commands.roc.study import Study, StudyRows
from rocstata.core.arrays import Floats, Mask
from rocstata.core.roc.accuracy import Accuracy
from rocstata.core.roc.subjects import Subjects
from rocstata.core.roc.trapezoid import AreaEstimate, empirical_curve
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.core.summaries.quantiles import quantiles
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.roc.roctab import exact_texts
from rocstata.results.rocreport import CorrectedRates, MarkerFindings, MarkerValues
from rocstata.results.roctab import points_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_MEDIAN_AND_QUARTILES = (Fraction(1, 2), Fraction(1, 4), Fraction(3, 4))
# The simulation error of the optimism falls with the root of subjects times replications. So beyond this product,
# fewer replications are as precise as the usual number is in a sample of 20,000.
_ENOUGH_DRAWS = 20_000 * USUAL_REPLICATIONS
_FEWEST_REPLICATIONS = 50


class OptimismBootstrap(NamedTuple):
    """The size and the seed of the bootstrap that corrects a cutpoint for optimism.

    Each marker's bootstrap starts from the seed, so its figures do not depend on which others are listed.
    """

    replications: int
    seed: int


def bootstrap_for(
    criterion: Criterion, eligible: StudyRows, call: Call, context: Context
) -> OptimismBootstrap | None:
    """The bootstrap that the line asks for; None if there is no optimism to correct, or it wants none corrected."""
    options = call.options
    if criterion.name == "fixed":
        if unused := [name for name in ("reps", "seed") if name in options]:
            hint = "a cutpoint that is fixed in advance needs no bootstrap"
            raise StataError(f"option {unused[0]}() not allowed with cutpoint(#)", hint=hint)
        return None
    if "nobootstrap" in options:
        return None
    if eligible.plan:
        units = eligible.plan.counts.psus
        context.data.require(Aspect.ORDER)  # rows that are their own clusters are drawn in their order
    else:
        units = int(sum(eligible.subjects.count()))
        limits.WEIGHTED_SUBJECTS.check(units, "nobootstrap leaves out the correction for optimism")
    usual = min(max(_ENOUGH_DRAWS // units, _FEWEST_REPLICATIONS), USUAL_REPLICATIONS)
    seed = options.optional("seed", int)
    return OptimismBootstrap(
        options.get("reps", usual), context.generators.last_seed if seed is None else seed
    )


def findings_of(
    marker: Variable,
    criterion: Criterion,
    bootstrap: OptimismBootstrap | None,
    study: Study,
    eligible_count: int,
) -> MarkerFindings:
    call, context = study.call, study.context
    rows, name = study.rows_with([marker], with_notes=True), reversed_from(marker) or marker.name
    subjects, values = rows.subjects, rows.sample.values(marker)
    cases, controls = subjects.count()
    if not cases or not controls:
        lacking = "control" if cases else "case"
        raise StataError(f"no {lacking} has a value of {name}", 2000, "leave that marker out")
    table, (area,) = subjects.table(values), subjects.paired_areas([values], context.level(call)).estimates
    hint_if_reversed(marker, area.area, context)

    chosen = choose(criterion, marker, table)
    first = chosen._replace(values=chosen.values[:1])
    prevalence = call.options.optional("prevalence", float)
    cutpoints = measured(criterion, first, marker, table, rows, prevalence, call, context)
    in_sample = (
        measured(criterion, first, marker, table, rows, None, call, context) if prevalence else cutpoints
    )
    accuracy = in_sample.accuracy[0] if in_sample.accuracy else None
    negatives = table.values[table.values < first.values.min(initial=math.inf)]
    own_values = in_own_units(marker, values)
    return MarkerFindings(
        name,
        heading_of(marker, context.data),
        low_is_positive=bool(reversed_from(marker)),
        missing=eligible_count - rows.sample.size,
        cases=_described(own_values, subjects.is_case, cases, subjects),
        controls=_described(own_values, ~subjects.is_case, controls, subjects),
        points=points_of(empirical_curve(table, exact=True)),
        area=without_empty_interval(area),
        cutpoints=cutpoints,
        in_sample=accuracy,
        tied=exact_texts(in_own_units(marker, chosen.values[1:]).tolist(), marker.storage, {}),
        nearest_negative=float(in_own_units(marker, negatives)[-1]) if len(negatives) else math.nan,
        corrected=_corrected(accuracy, values, subjects, criterion, bootstrap, context),
    )


def heading_of(variable: Variable, data: Dataset) -> str:
    """What the user calls a variable: its label, or else its heading in the file. A reversed one goes by its source."""
    if source := reversed_from(variable):
        return (data[source].label if source in data else "") or data.heading_of(source)
    return variable.label or data.heading_of(variable.name)


def without_empty_interval(area: AreaEstimate) -> AreaEstimate:
    """The area without its limits if its standard error is 0, as at 1.

    An interval of no width would claim certainty.
    """
    return area if area.standard_error else area._replace(lower=math.nan, upper=math.nan)


def _described(values: Floats, rows: Mask, size: float, subjects: Subjects) -> MarkerValues:
    weights = None if subjects.weights is None else subjects.weights[rows]
    return MarkerValues(size, *quantiles(values[rows], _MEDIAN_AND_QUARTILES, weights).tolist())


def _corrected(
    apparent: Accuracy | None,
    values: Floats,
    subjects: Subjects,
    criterion: Criterion,
    bootstrap: OptimismBootstrap | None,
    context: Context,
) -> CorrectedRates:
    if apparent is None or bootstrap is None or not subjects.can_vary:
        return CorrectedRates()
    statistic, design = subjects.optimism_bootstrap(values, criterion.name, criterion.target)
    stream = MersenneTwister64(bootstrap.seed)
    optimism = draw_replicates(context, statistic, design, (bootstrap.replications, 2), stream=stream)
    optimism = optimism[~np.isnan(optimism[:, 0])]
    if not len(optimism):
        return CorrectedRates()
    rates = np.array([apparent.sensitivity.estimate, apparent.specificity.estimate]) - optimism.mean(axis=0)
    sensitivity, specificity = rates.clip(0, 1).tolist()
    return CorrectedRates(sensitivity, specificity, len(optimism))
