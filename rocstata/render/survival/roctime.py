"""The tables, captions and methods of `roctime`, for the screen and for a paper."""

import math
from collections.abc import Sequence
from functools import partial

from rocstata import __version__
from rocstata.core.survival.intervals import Measured
from rocstata.render.documents.plain_text import table_lines
from rocstata.render.roc.threshold_cell import threshold_cell
from rocstata.render.text import plural
from rocstata.render.validation.tables import listed
from rocstata.results.document import (
    MISSING,
    Cell,
    Content,
    Document,
    Paragraph,
    ResultFigure,
    ResultTable,
    count,
    interval,
    measurement,
    noted,
    number,
    p_value,
    percent,
)
from rocstata.results.roctime import (
    FollowUpSummary,
    MarkerDifference,
    RoctimeResult,
    TimedCutpoint,
    TimedMarker,
)

_DECIMALS_ON_SCREEN, _DECIMALS_ON_PAPER = 4, 3
_TIME_DIGITS = 8
_NO_ERROR = 1e-14  # a standard error of zero, but for rounding
_SOURCES = (
    "Blanche P, Dartigues JF, Jacqmin-Gadda H. Stat Med 2013;32:5381–5397.",
    "Harrell FE, Califf RM, Pryor DB, Lee KL, Rosati RA. JAMA 1982;247:2543–2546.",
)
_RULES = {
    "fixed": "fixed in advance",
    "youden": "chosen to maximize Youden's index",
    "liu": "chosen to maximize the product of sensitivity and specificity",
    "nearest": "chosen as nearest to the top left corner of the curve",
    "sensitivity": "chosen for the highest specificity with a sensitivity of at least {target:g}%",
    "specificity": "chosen for the highest sensitivity with a specificity of at least {target:g}%",
}


def roctime_lines(result: RoctimeResult) -> list[str]:
    return [line for table in _tables(result, _DECIMALS_ON_SCREEN) for line in ["", *table_lines(table)]]


def roctime_document(result: RoctimeResult, figures: Sequence[ResultFigure]) -> Document:
    tables = _tables(result, _DECIMALS_ON_PAPER)
    sources = [Paragraph(source, "" if place else "Sources") for place, source in enumerate(_SOURCES)]
    return Document(
        "Time-dependent ROC analysis", [Paragraph(_methods(result), "Methods"), *tables, *figures, *sources]
    )


def time_text(time: float) -> str:
    return f"{time:.{_TIME_DIGITS}g}"


def curves_caption(result: RoctimeResult, places: Sequence[int]) -> str:
    times = listed([time_text(result.times[place].time) for place in places])
    return (
        f"ROC {plural('curve', len(places) * len(result.markers))} for the event by {plural('time', len(places))} "
        f"{times} ({result.follow_up.time_title}). The legend gives each area with its {result.level:g}% "
        "confidence interval."
    )


def areas_caption(result: RoctimeResult) -> str:
    return (
        f"Area under the ROC curve against time, with its pointwise {result.level:g}% confidence band. "
        "Dots mark the times of the tables."
    )


def events_sentence(follow_up: FollowUpSummary) -> str:
    event = f" ({follow_up.event})" if follow_up.event else ""
    sentence = f"Of {follow_up.subjects:,.0f} subjects, {follow_up.events:,.0f} had the event{event}"
    if follow_up.competing_event:
        sentence += f" and {follow_up.competing:,.0f} a competing event ({follow_up.competing_event})"
    return f"{sentence} during follow-up."


def _follow_up_sentences(follow_up: FollowUpSummary) -> list[str]:
    """How many were analysed and had each event, and how many rows were left out and why."""
    reasons = {
        "without usable follow-up": follow_up.excluded_by_stset,
        "with a missing value": follow_up.incomplete,
    }
    left_out = [f"{rows:,} {plural('row', rows)} {reason}" for reason, rows in reasons.items() if rows]
    return [events_sentence(follow_up), *([f"Left out: {listed(left_out)}."] if left_out else [])]


def _tables(result: RoctimeResult, decimals: int) -> list[ResultTable]:
    tables = [_subjects_table(result), _areas_table(result, decimals)]
    if result.differences:
        tables.append(_differences_table(result, decimals))
    if result.criterion:
        tables.append(_cutpoints_table(result))
    return [*tables, _concordance_table(result, decimals)]


def _subjects_table(result: RoctimeResult) -> ResultTable:
    columns = {"Cases": "cases", "Controls": "controls", "Censored": "censored"}
    meaning = "Cases had the event by that time, and controls were followed beyond it"
    if result.follow_up.competing_event:
        columns["Still at risk"] = "at_risk"
        meaning += " (still at risk) or had a competing event"
    rows = [
        [_time(at.time), *(count(getattr(at, field)) for field in columns.values())] for at in result.times
    ]
    notes = [" ".join([*_follow_up_sentences(result.follow_up), f"{meaning}."])]
    return ResultTable("Subjects at each time", [result.follow_up.time_title, *columns], rows, notes)


def _areas_table(result: RoctimeResult, decimals: int) -> ResultTable:
    rows = [
        [_marker(marker), _time(at.time), *_measured(area, decimals)]
        for marker in result.markers
        for at, area in zip(result.times, marker.areas, strict=True)
    ]
    headings = ["Marker", "Time", f"AUC ({result.level:g}% CI)", "SE"]
    return ResultTable("Area under the ROC curve (AUC) at each time", headings, rows, label_columns=2)


def _differences_table(result: RoctimeResult, decimals: int) -> ResultTable:
    rows: list[list[Content]] = [
        [_pair(pair), _time(at.time), *_measured(area, decimals), p_value(area.p, decimals)]
        for pair in result.differences
        for at, area in zip(result.times, pair.areas, strict=True)
    ]
    headings = ["Markers", "Time", f"Difference ({result.level:g}% CI)", "SE", "P"]
    notes = ["P is not adjusted for the number of comparisons."] * (len(rows) > 1)
    return ResultTable("Differences between areas", headings, rows, notes, label_columns=2)


def _cutpoints_table(result: RoctimeResult) -> ResultTable:
    rows: list[list[Content]] = [
        [
            marker.title,
            _time(at.time),
            _threshold(cut, marker, result.criterion),
            _rate(cut.sensitivity),
            _rate(cut.specificity),
        ]
        for marker in result.markers
        for at, cut in zip(result.times, marker.cutpoints, strict=True)
    ]
    rates = [f"{rate} ({result.level:g}% CI)" for rate in ("Sensitivity", "Specificity")]
    note = f"Cutpoints were {_rule(result)}."
    if result.criterion != "fixed":
        note += " Being chosen from these data, they are likely to do less well in new subjects."
    headings = ["Marker", "Time", "Positive if", *rates]
    return ResultTable("Accuracy at a cutpoint", headings, rows, [note], label_columns=2)


def _concordance_table(result: RoctimeResult, decimals: int) -> ResultTable:
    rows: list[list[Content]] = [
        [_marker(each), *_measured(each.concordance, decimals)] for each in result.markers
    ]
    headings = ["Marker", f"C ({result.level:g}% CI)", "SE"]
    if result.differences:
        headings, rows = [*headings, "P"], [[*row, ""] for row in rows]
    for pair in result.differences:
        rows.append(
            [_pair(pair), *_measured(pair.concordance, decimals), p_value(pair.concordance.p, decimals)]
        )
    notes = ["Competing events count as censored here."] * bool(result.follow_up.competing_event)
    return ResultTable("Harrell's C over the whole follow-up", headings, rows, notes)


def _methods(result: RoctimeResult) -> str:
    follow_up, times = result.follow_up, [time_text(at.time) for at in result.times]
    competes = bool(follow_up.competing_event)
    sentences = [
        *_follow_up_sentences(follow_up),
        f"Cumulative/dynamic ROC curves were estimated at {plural('time', len(times))} {listed(times)} "
        f"({follow_up.time_title}).",
        "Cases were the subjects who had the event by that time, and controls those who were followed beyond it"
        f"{' or had a competing event' * competes}.",
        "Each was weighted by the inverse of the Kaplan–Meier probability of remaining uncensored, which assumes that "
        "censoring is independent of the outcome and of the markers.",
        f"Standard errors and {result.level:g}% confidence intervals came from the influence function, allowing for "
        "the estimation of the weights (Blanche, Dartigues and Jacqmin-Gadda 2013).",
    ]
    if follow_up.has_sampling_weights:
        sentences.append(
            "The estimates and their errors allow for sampling weights; the counts are unweighted."
        )
    if result.differences:
        sentences.append(
            "Markers were compared on the same subjects by Wald tests, with no adjustment for multiplicity."
        )
    if low := [marker.title for marker in result.markers if marker.is_reversed]:
        sentences.append(f"Low values of {listed(low)} were taken to point to the event.")
    if result.criterion:
        sentences.append(
            f"Cutpoints were {_rule(result)}; their sensitivity and specificity have the same weights, and "
            "intervals on the logit scale that treat the cutpoint as given."
        )
    sentences += [
        f"Harrell's C (Harrell et al. 1982) covers the whole follow-up{', with competing events censored' * competes}; "
        "its standard error is the infinitesimal jackknife's.",
        f"The analysis used rocstata {__version__}.",
    ]
    return " ".join(sentences)


def _rule(result: RoctimeResult) -> str:
    return _RULES[result.criterion].format(target=100 * (result.target or 0))


def _marker(marker: TimedMarker) -> Content:
    return noted(marker.title, "Low values point to the event.") if marker.is_reversed else marker.title


def _pair(pair: MarkerDifference) -> str:
    return f"{pair.first.title} minus {pair.second.title}"


def _time(time: float) -> Cell:
    return measurement(time, _TIME_DIGITS)


def _measured(figure: Measured, decimals: int) -> list[Cell]:
    shown_as = partial(number, decimals=decimals)
    cell = interval(figure.estimate, figure.lower, figure.upper, shown_as)
    if figure.standard_error < _NO_ERROR:
        cell = noted(shown_as(figure.estimate), "No interval, since the standard error is zero.")
    return [cell, shown_as(figure.standard_error)]


def _rate(rate: Measured) -> Cell:
    cell = interval(rate.estimate, rate.lower, rate.upper, percent)
    return noted(cell, "A rate of 0% or 100% has no interval.") if rate.estimate in (0, 1) else cell


def _threshold(cutpoint: TimedCutpoint, marker: TimedMarker, criterion: str) -> Cell:
    if math.isnan(cutpoint.value):
        return noted(MISSING, "No value reaches the target.")
    cell = threshold_cell(
        float(cutpoint.text),
        cutpoint.nearest_negative,
        low_is_positive=marker.is_reversed,
        is_fixed=criterion == "fixed",
    )
    return noted(cell, "Other cutpoints do as well; this is the most sensitive.") if cutpoint.rivals else cell
