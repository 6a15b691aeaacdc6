"""roctab: the empirical ROC curve of one classifier."""

from itertools import chain

from rocstata.commands.common.reversal import in_own_units, reversed_from
from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.common.variables import hint_if_reversed, status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.predicted_scores import note_predicted_scores
from rocstata.commands.roc.study import Study, StudyRows, note_lone_cluster
from rocstata.core.categories import Categories
from rocstata.core.roc import trapezoid
from rocstata.core.roc.cutpoints import classification_rates
from rocstata.core.roc.lorenz import LorenzCurve, lorenz_curve, two_sided
from rocstata.data.variable import Variable
from rocstata.render.roc import roctab as render
from rocstata.render.roc.sampling_plan import error_title, plan_header
from rocstata.results.roctab import CutpointDetail, RoctabResult, points_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_ADDITIONS = ("cutpoint", "pauc", "band", "precision", "reps", "seed")


def run(call: Call, context: Context) -> None:
    status, (marker,) = status_and_markers(call.body, context, most=1)
    study = Study(status, call, context).main_rows([marker])
    require_both_classes(status, study.subjects.is_case, 2000)
    table = study.subjects.table(study.sample.values(marker))
    result = _analyse(table, status, marker, study, call, context)
    additions = None
    if any(name in call.options for name in _ADDITIONS):
        from rocstata.commands.roc.additions import additions_to

        additions = additions_to(result, table, marker, study, call, context)

    context.console.show(plan_header(study.plan, context.style))
    if "table" in call.options:
        rows = render.value_texts([0, 1], _labels(status, call, context))
        columns = render.value_texts(table.values.tolist(), _labels(marker, call, context))
        context.console.show(
            render.frequencies(table, status.title, rows, marker.name, columns, context.style)
        )
    if not context.console.quiet:
        _show(result, marker, call, context)
    hint_if_reversed(marker, result.estimate.area, context)
    note_lone_cluster(marker.name, result.estimate.standard_error, study, context)
    note_predicted_scores(status, [marker], study.sample, call, context)
    r = result.stored(context.style.wording.stores_level)
    more_tables = result.detail_tables(
        in_own_units(marker, table.values),
        lambda values: render.exact_texts(values.tolist(), marker.storage, {}),
    )
    if additions:
        from rocstata.render.roc.additions import roctab_additions

        context.console.show(roctab_additions(additions, context.style))
        additions.store_in(r)
        more_tables = chain(more_tables, additions.tables())
    context.store_returned(call, r, result.table, more_tables)
    if "nograph" in call.options and not _asks_for_graph(call):
        call = call._replace(draws=False)
    offer_graph(call, context, lambda: additions or result)


def _asks_for_graph(call: Call) -> bool:
    """Whether one of Stata's own options asks for the graph, which then takes the place of the area's table."""
    return "graph" in call.options or "specificity" in call.options


def _analyse(
    table: Categories, status: Variable, marker: Variable, study: StudyRows, call: Call, context: Context
) -> RoctabResult:
    options, level = call.options, context.level(call)
    # Stata has no design-based area, so there is no rounding of Stata's to follow.
    curve = trapezoid.empirical_curve(table, exact=context.settings.textbook or study.plan is not None)
    if study.plan:
        method = error_title(study.plan)
        (estimate,) = study.subjects.paired_areas([study.sample.values(marker)], level).estimates
    else:
        method, error = _standard_error(table, curve, options)
        with_interval = trapezoid.binomial_estimate if "binomial" in options else trapezoid.normal_estimate
        estimate = with_interval(table.size, curve.area, error, level)
    detail = None
    if "detail" in options:
        texts = render.value_texts(table.values.tolist(), _labels(marker, call, context))
        detail = CutpointDetail(texts, classification_rates(table, curve))
    return RoctabResult(
        status.name,
        marker.name,
        points_of(curve),
        estimate,
        level,
        method,
        exact_interval="binomial" in options,
        lorenz=_lorenz(table, context) if "lorenz" in options else None,
        detail=detail,
        low_is_positive=bool(reversed_from(marker)),
        plan=study.plan,
    )


def _standard_error(
    table: Categories, curve: trapezoid.EmpiricalCurve, options: Options
) -> tuple[str, float]:
    area = curve.area
    if "bamber" in options or "nobiasadj" in options:
        return "Bamber", trapezoid.bamber_error(table, area, unbiased="nobiasadj" not in options)
    if "hanley" in options:
        return "Hanley", trapezoid.hanley_error(table, area, exact=curve.exact)
    return "", trapezoid.delong_error(table, area)


def _lorenz(table: Categories, context: Context) -> LorenzCurve:
    if not context.settings.textbook and not two_sided(table).all():
        context.note_shortcut("the Lorenz curve drops the values that only cases or only controls have")
    return lorenz_curve(table, exact=context.settings.textbook)


def _labels(variable: Variable, call: Call, context: Context) -> dict[float, str]:
    return {} if "nolabel" in call.options else context.data.labels_of(variable)


def _show(result: RoctabResult, marker: Variable, call: Call, context: Context) -> None:
    show, style = context.console.show, context.style
    summary = not _asks_for_graph(call) or "summary" in call.options
    if result.detail:
        show(render.detail_report(result.detail, style))
        if source := reversed_from(marker):
            context.console.note(f"note: detail lists the values of -{source}, so >= -x means {source} <= x")
    if result.lorenz:
        show(render.lorenz_block(result.lorenz) if summary else [])
    elif summary or "table" in call.options or "detail" in call.options:
        show(render.area_block(result, style))
