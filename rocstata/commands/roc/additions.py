"""The options that Stata's roctab lacks: cutpoint(), pauc(), band and precision."""

from dataclasses import replace

import numpy as np

from rocstata.commands.common.bootstrap_run import draw_replicates
from rocstata.commands.common.reversal import in_own_units
from rocstata.commands.roc.cutpoints import choose, criteria_for, measured
from rocstata.commands.roc.grammar.roctab import AreaRange
from rocstata.commands.roc.grammar.study_options import Criterion
from rocstata.commands.roc.study import StudyRows
from rocstata.commands.roc.subject_draws import replications_of, start_drawing, subjects_of
from rocstata.core.arrays import Floats, Mask
from rocstata.core.categories import Categories
from rocstata.core.roc.curve_parts import (
    Curves,
    RankedSubjects,
    curve_of,
    partial_areas,
    sensitivities_at,
    standardized,
)
from rocstata.core.roc.precision_recall import precision_recall
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.intervals import percentile_limits
from rocstata.core.sampling.resampling import resampling_design
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.roc.roctab import exact_texts
from rocstata.results.additions import Band, Cutpoints, Estimates, PartialArea, RoctabAdditions
from rocstata.results.roctab import RoctabResult
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

# Hundredths, and thousandths at the start, where a curve is steepest.
_BAND_RATES = np.concatenate([np.arange(20), np.arange(20, 1001, 10)]) / 1000


def additions_to(
    result: RoctabResult,
    table: Categories,
    marker: Variable,
    study: StudyRows,
    call: Call,
    context: Context,
) -> RoctabAdditions:
    options, sample = call.options, study.sample
    additions = RoctabAdditions(
        result,
        in_own_units(marker, table.values),
        lambda values: exact_texts(values.tolist(), marker.storage, {}),
        cutpoints=_cutpoints(table, marker, study, call, context),
        precision=precision_recall(table) if "precision" in options else None,
    )
    if "pauc" not in options and "band" not in options:
        if unused := [name for name in ("reps", "seed") if name in options]:
            raise StataError(f"pauc() or band must be specified if {unused[0]}() is specified")
        return additions

    observed = _curve_statistics(curve_of(table), options)[0]
    if "nobootstrap" in options:
        replicates = np.empty((0, len(observed)))
    elif min(table.case_count, table.control_count) < 2:
        context.console.note("note: there is no bootstrap interval with only one case or only one control")
        replicates = np.empty((0, len(observed)))
    else:
        replicates = _replicates(
            study.subjects.is_case, sample.values(marker), sample, len(observed), options, context
        )
    figures = np.vstack([observed, _spread(replicates, result.level)])
    if "band" in options:
        figures, heights = np.hsplit(figures, [-len(_BAND_RATES)])
        additions = replace(additions, band=Band(_BAND_RATES, Estimates(*heights)))
    if span := options.optional("pauc", AreaRange):
        area = PartialArea(span.start, span.end, span.over_sensitivity, Estimates(*figures))
        additions = replace(additions, partial_area=area)
    return replace(additions, replications=len(replicates))


def _cutpoints(
    table: Categories, marker: Variable, study: StudyRows, call: Call, context: Context
) -> Cutpoints | None:
    if not (typed := call.options.optional("cutpoint", Criterion)):
        return None
    (criterion,) = criteria_for(typed, 1)
    chosen, prevalence = choose(criterion, marker, table), call.options.optional("prevalence", float)
    return measured(criterion, chosen, marker, table, study, prevalence, call, context)


def _curve_statistics(curves: Curves, options: Options) -> Floats:
    """A row for each curve of what is asked for: the partial area, its standardized form, the band's heights."""
    columns = []
    if span := options.optional("pauc", AreaRange):
        columns.append(partial_areas(curves, span.start, span.end, over_sensitivity=span.over_sensitivity))
        if span.standardized:
            columns.append(
                standardized(columns[0], span.start, span.end, over_sensitivity=span.over_sensitivity)
            )
    if "band" in options:
        columns.append(sensitivities_at(curves, _BAND_RATES))
    return np.column_stack(columns)


def _replicates(
    is_case: Mask, marker: Floats, sample: Sample, statistics: int, options: Options, context: Context
) -> Floats:
    """The statistics in each replicate. Cases and controls are resampled separately, as by `rocreg, bootcc`."""
    rows = subjects_of(sample)
    design = resampling_design(len(rows), is_case[rows].astype(np.intp))
    rows = rows[np.argsort(design.unit_of_row)]
    ranked = RankedSubjects(is_case[rows], marker[rows])
    statistic = Statistic(
        lambda counts: _curve_statistics(ranked.curves(counts), options), len(rows) + statistics
    )
    start_drawing(options, context)
    return draw_replicates(context, statistic, design, (replications_of(options), statistics))


def _spread(replicates: Floats, level: float) -> Floats:
    """The standard errors, then the lower and the upper percentile limits (3, statistics)."""
    if not len(replicates):
        return np.full((3, replicates.shape[1]), np.nan)
    limits = [percentile_limits(np.sort(column), level) for column in replicates.T]
    # Measured from the first, so that replicates which are all equal have no spread at all.
    return np.vstack([(replicates - replicates[0]).std(axis=0, ddof=1), np.array(limits).T])
