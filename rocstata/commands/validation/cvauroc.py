"""cvauroc: the cross-validated ROC area, step for step as Miguel Angel Luque-Fernandez's add-on finds it."""

import numpy as np

from rocstata.commands.common.true_status import cases_of, require_both_classes
from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.models.factor_varlists import read_effects
from rocstata.commands.validation.risks import quantile_groups
from rocstata.commands.validation.working_copy import working_copy
from rocstata.core.arrays import Floats, Integers
from rocstata.core.categories import Categories, tabulate
from rocstata.core.grouping import ascending_order, first_rows, group_count
from rocstata.core.roc.thresholds import counts_at_thresholds
from rocstata.core.roc.trapezoid import EmpiricalCurve, empirical_curve
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.validation.addons import cross_validation_lines, detail_heading, fold_line
from rocstata.results.stored import Matrix, Stored
from rocstata.results.validation_addons import FoldCurves
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_USUAL_SEED = _SEED_OF_INTERVAL = 7777
_USUAL_FOLDS = 10
_HEADINGS = {
    "mean_auc": "Mean area",
    "sd_auc": "SD of the areas",
    "Nfolds": "Folds",
    "pooled_auc": "Pooled area",
}


def run(call: Call, context: Context) -> None:
    options, data, textbook = call.options, context.data, context.settings.textbook
    count, seed = options.get("kfold", _USUAL_FOLDS), options.get("seed", _USUAL_SEED)
    model = "probit" if "probit" in options else "logistic"
    variables = _variables(call, context)
    status = variables[0]
    cluster = one_variable(options.get("cluster", ""), "cluster", context) if "cluster" in options else None
    sample = select_sample(call, context, [*variables, cluster] if cluster else variables)
    require_both_classes(status, cases_of(status, sample, data), 2000)

    context.generators.seed(seed)
    folds = _folds(count, variables, cluster if textbook else None, sample, context)
    fit_options = f"vce(cluster {cluster.name})" if cluster else ""
    risks, curves = _cross_validated(f"{model} {call.body}", fit_options, status, folds, sample, context)
    if "fit" in options:
        data.put(Variable("_fit", risks, "double"))
    areas = np.array([each.area for each in curves])
    found = {"mean_auc": float(areas.mean()), "sd_auc": float(areas.std(ddof=1)), "Nfolds": float(count)}
    if textbook:
        found["pooled_auc"] = empirical_curve(_table(status, risks)).area

    # Stata's interval is that of the rows of its last fit, so it leaves out the last fold.
    for_interval = np.where(sample.only(textbook | (folds < count - 1)).mask, risks, MISSING)
    order = ascending_order([status.values, risks], data.row_count)
    context.data = data.with_rows(order)
    found["lb"], found["ub"] = _interval(
        status.name, for_interval[order], cluster if textbook else None, context
    )

    context.console.show(cross_validation_lines(model, seed, found))
    _note_shortcuts(call, context)
    if "detail" in options:
        _detail(context.data[status.name], risks[order], context)
    table = Matrix.of(list(found.values()), [status.name], list(found))
    table = table.captioned("Cross-validated ROC area", "Outcome", level=95, headings=_HEADINGS)
    context.store_returned(call, Stored(found, {"model": model}), table)
    offer_graph(call, context, lambda: FoldCurves(curves, found["mean_auc"], found["sd_auc"]))


def _variables(call: Call, context: Context) -> list[Variable]:
    """The outcome, and then the variables behind the predictors in the order typed."""
    effects = read_effects(call.body, context.data)
    if len(effects) < 2:
        raise StataError("too few variables specified", 102, "name the outcome, then the predictors")
    names = dict.fromkeys(part.name for effect in effects for part in effect.components)
    return numeric_variables(" ".join(names), context, status_first=True)


def _folds(
    count: int, variables: list[Variable], cluster: Variable | None, sample: Sample, context: Context
) -> Integers:
    """Each row's fold, from 0. The rows draw in the order of the variables, whatever order the data are in."""
    if cluster:
        units = sample.groups([cluster])
    else:
        units = np.argsort(ascending_order([sample.values(each) for each in variables], sample.size))
    if count > group_count(units):
        raise StataError(f"kfold({count}) is more than the {group_count(units):,} that these data can fill")
    return quantile_groups(context.generators.stream.exact_uniforms(group_count(units)), count)[units]


def _cross_validated(
    model: str, fit_options: str, status: Variable, folds: Integers, sample: Sample, context: Context
) -> tuple[Floats, list[EmpiricalCurve]]:
    """Each row's risk from the model without its fold, and each fold's curve, whose area is printed."""
    risks, curves = np.full(len(sample.mask), MISSING), []
    with working_copy(context) as copy:
        name = copy.add(folds.astype(np.float64), sample)
        weight = "" if sample.weights is None else f"[pweight={copy.add(sample.weights, sample)}]"
        for fold in range(group_count(folds)):
            copy.run(f"{model} if {name} != {fold} & {name} < . {weight}, {fit_options}")
            own = np.where(sample.only(folds == fold).mask, copy.predicted(), MISSING)
            table = _table(status, own)
            if not (table.case_count and table.control_count):
                hint = "use fewer folds, or fit the model and type rocvalidate, folds(#), which balances the events"
                raise StataError(f"outcome does not vary in fold {fold + 1}", 2000, hint)
            risks = np.minimum(risks, own)
            curves.append(empirical_curve(table))
            context.console.show([fold_line(fold + 1, table.size, curves[-1].area)])
    return risks, curves


def _table(status: Variable, risks: Floats) -> Categories:
    """The table of the rows that have a risk. A predictor that decides the outcome leaves some without one."""
    return tabulate(status.values[risks < MISSING] == 1, risks[risks < MISSING])


def _interval(status_name: str, risks: Floats, cluster: Variable | None, context: Context) -> list[float]:
    """The bias-corrected limits that rocreg gives for the area of the risks."""
    with working_copy(context) as copy:
        rows = Sample(risks < MISSING)
        name, clustering = copy.add(risks[rows.mask], rows), f"cluster({cluster.name})" if cluster else ""
        copy.run(f"rocreg {status_name} {name}, bseed({_SEED_OF_INTERVAL}) level(95) {clustering}")
    limits: list[float] = context.e.matrices["ci_bc"].values[:, 0].tolist()
    return limits


def _note_shortcuts(call: Call, context: Context) -> None:
    if not context.settings.textbook:
        context.note_shortcut(
            "the interval of cvauroc leaves out the last fold, and surrounds a pooled area, not the mean"
        )
        if "cluster" in call.options:
            context.note_shortcut("cvauroc spreads a cluster's rows over the folds, which flatters the area")
    if call.weight is not None:
        context.console.note(
            "note: as in Stata, the weights enter the fits but not the areas; rocvalidate uses them in both"
        )


def _detail(status: Variable, risks: Floats, context: Context) -> None:
    """Print the mean accuracy by risk. As `lsens` does, put a row for each distinct risk first, highest on top."""
    scored, table = np.flatnonzero(risks < MISSING), _table(status, risks)
    counts = counts_at_thresholds(table, ">")
    sensitivity = (100 * counts.true_positives / table.case_count)[::-1]
    specificity = (100 * counts.true_negatives / table.control_count)[::-1]
    context.console.show(detail_heading(status.name, table.case_count / table.size))
    rounded = np.floor(100 * table.values[::-1] + 0.5) / 100
    points = [
        Variable("_Pp", rounded, "double", "Predicted Probability", display_format="%3.2f"),
        *map(Variable, ("_sen", "_spe", "_fp"), (sensitivity, specificity, 100 - specificity)),
    ]
    with working_copy(context):
        context.data = Dataset(points)
        line = "tabstat _sen _spe _fp, statistics(mean) by(_Pp) format(%3.2f) nototal"
        context.interpreter.run_call(context.interpreter.parse(line))

    leading = scored[first_rows(np.searchsorted(table.values, risks[scored]))][::-1]
    context.data = context.data.with_rows(np.append(leading, np.setdiff1d(np.arange(len(risks)), leading)))
    first = Sample(np.arange(len(risks)) < len(leading))
    context.data.put(Variable("_sen", first.as_column(sensitivity, "float")))
    context.data.put(Variable("_spe", first.as_column(specificity, "float")))
