"""Running rocreport: which rows and markers it is about, and handing its result on."""

from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.commands.common.reversal import reversal_label, reversed_from
from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.common.variables import one_variable, status_and_markers
from rocstata.commands.graph.memory import check_option_names
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.cutpoints import criteria_for
from rocstata.commands.roc.grammar.study_options import Criterion
from rocstata.commands.roc.predicted_scores import note_predicted_scores
from rocstata.commands.roc.rocreport.comparisons import differences_of, subgroups_of
from rocstata.commands.roc.rocreport.markers import bootstrap_for, findings_of, heading_of
from rocstata.commands.roc.study import Study, note_few_clusters
from rocstata.data.missing import is_missing
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.roc.rocreport.methods import methods_of
from rocstata.render.roc.rocreport.tables import report_document, screen_lines
from rocstata.results.rocreport import RocreportResult
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_ENOUGH_CLUSTERS = 20  # for a t test; docs/explanation/methods.md has the simulation


def run(call: Call, context: Context) -> None:
    status, markers = status_and_markers(call.body, context)
    check_option_names(call)  # now, or a misspelt option would be found only after the figures were printed
    result = _analyse(Study(status, call, context), _with_low_reversed(markers, call, context))
    if not context.console.quiet:
        context.console.show(screen_lines(result))
    note_few_clusters(
        result.plan, _ENOUGH_CLUSTERS, "intervals can be too narrow, and P values too small", context
    )
    r = result.stored(methods_of(result).text)
    context.store_returned(call, r, result.table, document=lambda: report_document(result, call))
    offer_graph(call, context, lambda: result)
    if call.draws and "graph" not in call.options and context.graphs.last and not context.graphs.unknown_last:
        context.graphs.mark_used(context.graphs.last)  # a file that nobody asked for would be litter


def _analyse(study: Study, markers: list[Variable]) -> RocreportResult:
    call, context = study.call, study.context
    limits.STATISTICS.check(len(markers) * (len(markers) - 1) // 2, "each pair of markers is compared")
    criteria = criteria_for(call.options.get("cutpoint", Criterion("youden")), len(markers))
    by = one_variable(call.options.get("by", ""), "by", context) if "by" in call.options else None
    eligible = study.main_rows([])
    require_both_classes(study.status, eligible.subjects.is_case, 2000)
    note_predicted_scores(study.status, markers, eligible.sample, call, context)
    bootstrap = bootstrap_for(criteria[0], eligible, call, context)
    findings = [
        findings_of(marker, criterion, bootstrap, study, eligible.sample.size)
        for marker, criterion in zip(markers, criteria, strict=True)
    ]
    # Two columns may have one label, and a marker may be listed beside its own reversal.
    names, headings = [each.name for each in findings], [each.heading for each in findings]
    for place, (marker, each) in enumerate(zip(markers, findings, strict=True)):
        findings[place] = replace(
            each,
            name=each.name if names.count(each.name) == 1 else marker.name,
            heading=each.heading if headings.count(each.heading) == 1 else f"{each.heading} ({marker.name})",
        )
    return RocreportResult(
        study.flow(),
        findings,
        differences_of(markers, findings, study),
        heading_of(by, context.data) if by else "",
        [subgroups_of(marker, by, study) for marker in markers] if by else [],
        context.level(call),
        bootstrap.replications if bootstrap else 0,
        bootstrap.seed if bootstrap else None,
        eligible.plan,
        has_frequencies=call.weight is not None and call.weight.kind == "fweight",
    )


def _with_low_reversed(markers: list[Variable], call: Call, context: Context) -> list[Variable]:
    """The markers, with those of low() negated and labelled as --low would have made them."""
    names = [marker.name for marker in markers]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise StataError(f"{repeated[0]} is listed twice")
    low = context.data.names_in(call.options.get("low", "")) if "low" in call.options else []
    if strangers := [name for name in low if name not in (*names, *map(reversed_from, markers))]:
        raise StataError(f"low(): {strangers[0]} is not a marker of this analysis")

    def negated(marker: Variable) -> Variable:
        values = np.where(is_missing(marker.values), marker.values, 0.0 - marker.values)
        return replace(marker, values=values, label=reversal_label(marker.name))

    return [
        negated(marker) if marker.name in low and not reversed_from(marker) else marker for marker in markers
    ]
