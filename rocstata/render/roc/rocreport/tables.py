"""The tables of rocreport, which the screen and the files for a paper share."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rocstata.core.roc.accuracy import Accuracy
from rocstata.render.documents.plain_text import paragraph_lines, table_lines
from rocstata.render.roc.additions import percentage
from rocstata.render.roc.rocreport.cells import (
    area_cell,
    cutpoint_cell,
    difference_cell,
    ratio_cell,
    share_cell,
    subgroup_cell,
)
from rocstata.render.roc.rocreport.methods import cutpoint_rule, methods_of
from rocstata.render.survey import survey_footnotes
from rocstata.render.text import plural
from rocstata.results.document import (
    MISSING,
    Cell,
    Content,
    Document,
    Paragraph,
    ResultFigure,
    ResultTable,
    Subheading,
    count,
    interval,
    measurement,
    noted,
    p_value,
    percent,
)
from rocstata.results.rocreport import (
    AreaDifference,
    MarkerFindings,
    MarkerSubgroups,
    MarkerValues,
    RocreportResult,
)
from rocstata.syntax.calls import Call
from rocstata.syntax.short_names import abbreviated

_REASONS = {
    "not_selected": "not selected by if or in",
    "no_weight": "no weight or design variable",
    "outside_subpop": "outside the subpopulation",
    "no_cluster": "no cluster",
    "no_status": "true status missing, or neither case nor control",
}
_SCREEN_WIDTH, _LONGEST_ON_SCREEN = 80, 20
_AUC = "AUC, area under the ROC curve; CI, confidence interval."


def screen_lines(result: RocreportResult) -> Iterator[str]:
    """The tables without their lists of abbreviations, under a line or two on the rows.

    A marker with a long heading goes by its variable's name.
    """
    left_out = ", ".join(f"{rows:,} ({reason})" for reason, rows in _rows_left_out(result)) or "none"
    yield ""
    yield from paragraph_lines(f"Rows read: {result.flow.read:,}. Left out: {left_out}.")
    for note in _design_notes(result):
        yield from paragraph_lines(note)
    markers = [
        replace(marker, heading=abbreviated(marker.name, _LONGEST_ON_SCREEN))
        if len(marker.heading) > _LONGEST_ON_SCREEN
        else marker
        for marker in result.markers
    ]
    for table in _tables(replace(result, markers=markers)):
        yield ""
        yield from table_lines(replace(table, notes=()), _SCREEN_WIDTH)


def report_document(result: RocreportResult, call: Call) -> Document:
    methods, (participants, accuracy, *others) = methods_of(result), _tables(result)
    curves = plural("curve", len(result.markers))
    dots = " Dots mark the cutpoints." if any(marker.in_sample for marker in result.markers) else ""
    caption = f"ROC {curves}, with the area under the curve (AUC) and its {result.level:g}% confidence interval.{dots}"
    figure = ResultFigure(caption, call, lambda: result)
    flow = [_flow_table(result)] if _rows_left_out(result) else []
    sources = [Paragraph(each, "" if place else "Sources") for place, each in enumerate(methods.sources)]
    text = Paragraph(methods.text, "Methods")
    return Document("Diagnostic accuracy", [*flow, participants, accuracy, figure, *others, text, *sources])


def _tables(result: RocreportResult) -> Iterator[ResultTable]:
    ci = f"({result.level:g}% CI)"
    yield _participants_table(result)
    yield _accuracy_table(result, ci)
    if with_cutpoint := [(marker, marker.in_sample) for marker in result.markers if marker.in_sample]:
        yield _counts_table(result, with_cutpoint)
        yield from _predictive_tables(result, with_cutpoint, ci)
    if result.differences:
        yield _differences_table(result, ci)
    if result.by:
        yield _subgroups_table(result, ci)


def _rows_left_out(result: RocreportResult) -> list[tuple[str, int]]:
    flow = result.flow._asdict()
    return [(reason, flow[name]) for name, reason in _REASONS.items() if flow[name]]


def _is_weighted(result: RocreportResult) -> bool:
    return result.plan is not None and result.plan.has_sampling_weights


def _design_notes(result: RocreportResult) -> list[str]:
    notes = [
        "Counts add up the frequency weights, except those of rows read, left out or missing."
    ] * result.has_frequencies
    notes += ["Counts are unweighted; all other figures use the sampling weights."] * _is_weighted(result)
    if (plan := result.plan) and plan.cluster:
        notes.append(f"Intervals and tests allow for {plan.counts.psus:,} clusters in {plan.cluster}.")
    elif plan and plan.is_survey:
        counts = plan.counts
        strata = "1 stratum" if counts.strata == 1 else f"{counts.strata:,} strata"
        notes.append(
            f"Survey design: {strata}, {counts.psus:,} PSUs, {counts.degrees_of_freedom:,} degrees of freedom."
        )
        notes += survey_footnotes(counts)
    return notes


def _flow_table(result: RocreportResult) -> ResultTable:
    left_out = [(f"Left out: {reason}", rows) for reason, rows in _rows_left_out(result)]
    steps = [("Read", result.flow.read), *left_out, ("Eligible", result.flow.eligible)]
    return ResultTable(
        "Rows read and left out", ["Rows", "Number"], [[step, count(rows)] for step, rows in steps]
    )


def _participants_table(result: RocreportResult) -> ResultTable:
    def cells(values: MarkerValues) -> list[Cell]:
        return [count(values.size), interval(*values[1:], shown_as=measurement)]

    eligible = f"{result.flow.eligible:,}" if _rows_left_out(result) else "all"
    return ResultTable(
        "Marker values in cases and controls",
        [
            "Marker",
            "Missing",
            "Cases",
            "Median in cases (quartiles)",
            "Controls",
            "Median in controls (quartiles)",
        ],
        [
            [each.heading, count(each.missing), *cells(each.cases), *cells(each.controls)]
            for each in result.markers
        ],
        [
            f"Of the {result.flow.read:,} rows read, {eligible} were eligible.",
            "Each marker is analysed in those that have it.",
            *_design_notes(result),
        ],
    )


def _accuracy_table(result: RocreportResult, ci: str) -> ResultTable:
    def row(marker: MarkerFindings) -> list[Content]:
        if (found := marker.in_sample) is None:
            cutpoint = [noted(MISSING, f"No value has {cutpoint_rule(marker.cutpoints)}."), MISSING, MISSING]
        else:
            cutpoint = [cutpoint_cell(marker), share_cell(found.sensitivity), share_cell(found.specificity)]
        return [marker.heading, area_cell(marker.area), *cutpoint]

    cutpoints = result.markers[0].cutpoints
    how = "fixed in advance" if cutpoints.criterion == "fixed" else f"chosen for {cutpoint_rule(cutpoints)}"
    return ResultTable(
        f"Accuracy, at {'a cutpoint' if len(result.markers) == 1 else 'cutpoints'} {how}",
        ["Marker", f"AUC {ci}", "Cutpoint", f"Sensitivity {ci}", f"Specificity {ci}"],
        list(map(row, result.markers)),
        [_AUC, "The cutpoint says which results are positive.", *_design_notes(result)],
    )


def _counts_table(result: RocreportResult, markers: Sequence[tuple[MarkerFindings, Accuracy]]) -> ResultTable:
    def corrected(marker: MarkerFindings) -> list[Cell]:
        sensitivity, specificity, replicates = marker.corrected
        cells = [percent(sensitivity), percent(specificity)]
        if not replicates:
            return [noted(cell, "The sample is too small to resample.") for cell in cells]
        if replicates < result.replications:
            return [noted(cell, f"From the {replicates:,} replicates that had a cutpoint.") for cell in cells]
        return cells

    headings = ["Marker", "True positive", "False negative", "False positive", "True negative"]
    rows: list[list[Content]] = [[marker.heading, *map(count, found.counts)] for marker, found in markers]
    if not result.replications:
        return ResultTable("Classification at the cutpoint", headings, rows, _design_notes(result))
    return ResultTable(
        "Classification at the cutpoint, and accuracy corrected for optimism",
        [*headings, "Corrected sensitivity", "Corrected specificity"],
        [[*row, *corrected(marker)] for row, (marker, _) in zip(rows, markers, strict=True)],
        [
            f"The correction comes from {result.replications:,} bootstrap replications.",
            *_design_notes(result),
        ],
    )


def _predictive_tables(
    result: RocreportResult, markers: Sequence[tuple[MarkerFindings, Accuracy]], ci: str
) -> Iterator[ResultTable]:
    headings = ["Marker", f"PPV {ci}", f"NPV {ci}"]
    abbreviations = "PPV and NPV, positive and negative predictive value; CI, confidence interval."
    prevalence = "weighted" if _is_weighted(result) else "sample's"
    yield ResultTable(
        f"Predictive values at the {prevalence} prevalence, and likelihood ratios",
        [*headings, f"LR+ {ci}", f"LR− {ci}"],
        [
            [
                marker.heading,
                share_cell(each.ppv),
                share_cell(each.npv),
                ratio_cell(each.positive_ratio),
                ratio_cell(each.negative_ratio),
            ]
            for marker, each in markers
        ],
        [abbreviations, "LR+ and LR−, likelihood ratio of a positive and of a negative result."],
    )
    if (cutpoints := result.markers[0].cutpoints).prevalence_is_given:
        given = [(marker, marker.cutpoints.accuracy[0]) for marker, _ in markers]
        yield ResultTable(
            f"Predictive values at a prevalence of {percentage(cutpoints.prevalence)}",
            headings,
            [[marker.heading, share_cell(each.ppv), share_cell(each.npv)] for marker, each in given],
            [abbreviations],
        )


def _differences_table(result: RocreportResult, ci: str) -> ResultTable:
    def cells(difference: AreaDifference) -> list[Cell]:
        return [
            count(difference.size),
            difference_cell(difference),
            p_value(difference.p),
            p_value(difference.holm_p),
        ]

    headings = [marker.heading for marker in result.markers]
    return ResultTable(
        "Differences between areas, in the subjects who have both markers",
        ["Markers", "Subjects", f"Difference {ci}", "P", "P, Holm"],
        [
            [f"{headings[first]} minus {headings[second]}", *cells(each)]
            for (first, second), each in result.differences.items()
        ],
        ["Holm's P values allow for the number of pairs; the confidence intervals (CI) do not."],
    )


def _subgroups_table(result: RocreportResult, ci: str) -> ResultTable:
    def rows(marker: MarkerFindings, found: MarkerSubgroups) -> Iterator[Sequence[Content] | Subheading]:
        yield Subheading(marker.heading)
        for group in found.groups:
            yield [group.name, count(group.cases), count(group.controls), subgroup_cell(group), ""]
        p = p_value(found.test["p"])
        if math.isnan(found.test["p"]):
            p = noted(p, "Too few subgroups have an interval, or the design has too few degrees of freedom.")
        unassigned = f"{result.by} is missing in {found.unassigned:,} {plural('row', found.unassigned)}."
        yield [noted("Test of equal areas", unassigned if found.unassigned else ""), "", "", "", p]

    return ResultTable(
        f"Areas by {result.by}",
        ["Subgroup", "Cases", "Controls", f"AUC {ci}", "P"],
        [row for pair in zip(result.markers, result.subgroups, strict=True) for row in rows(*pair)],
        [_AUC],
    )
