"""The tables of rocvalidate, which serve both the screen and a paper."""

import math
from collections.abc import Iterator
from functools import partial

from rocstata.core.distributions import two_sided_p
from rocstata.core.validation.estimates import MeasureEstimates
from rocstata.render.documents.plain_text import table_lines
from rocstata.render.text import plural
from rocstata.results.document import (
    Cell,
    Content,
    ResultTable,
    Subheading,
    count,
    interval,
    number,
    p_value,
    percent,
)
from rocstata.results.validation import Cohort, ExternalValidation, InternalValidation, ValidationPlan

PAPER_DECIMALS = 3
_SCREEN_DECIMALS = 4


def screen_lines(result: ExternalValidation | InternalValidation) -> list[str]:
    if isinstance(result, ExternalValidation):
        tables = [external_table(result, _SCREEN_DECIMALS)]
    else:
        tables = [internal_table(result, _SCREEN_DECIMALS), *([site_table(result)] if result.sites else [])]
    return [line for table in tables for line in ("", *table_lines(table))]


def external_table(result: ExternalValidation, decimals: int = PAPER_DECIMALS) -> ResultTable:
    """One model has a row for each measure. Several have a group of rows each, and so has each difference."""
    cohort, names = result.cohort, result.names
    titles = [each.title for each in cohort.outcome.measures]
    headings = ["Measure", f"Estimate ({result.level:g}% CI)"]
    rows: list[list[Content] | Subheading] = []
    if len(names) == 1:
        rows += map(list, zip(titles, _intervals(result.comparison.models[0], decimals), strict=True))
    else:
        headings.append("P")
        for name, estimates in zip(names, result.comparison.models, strict=True):
            rows.append(Subheading(name))
            rows += map(list, zip(titles, _intervals(estimates, decimals), [""] * len(titles), strict=True))
        for (first, second), gaps in result.comparison.differences.items():
            rows.append(Subheading(f"Difference: {names[first]} minus {names[second]}"))
            rows += map(list, zip(titles, _intervals(gaps, decimals), _p_values(gaps), strict=True))
    title = f"Validation of {listed(list(names))} as predicted {plural('risk', len(names))} of {cohort.title}"
    return ResultTable(title, headings, rows, [f"{cohort_size(cohort)}."])


def internal_table(result: InternalValidation, decimals: int = PAPER_DECIMALS) -> ResultTable:
    rows: list[list[Content]] = [
        [measure.title, number(apparent, decimals), number(optimism, decimals), corrected]
        for measure, apparent, optimism, corrected in zip(
            result.cohort.outcome.measures,
            result.apparent.values,
            result.optimism,
            _intervals(result.corrected, decimals),
            strict=True,
        )
    ]
    selection = " The selection of terms was repeated in every fit." if result.model.selection else ""
    return ResultTable(
        f"Internal validation of the model of {result.cohort.title} ({result.model.title})",
        ["Measure", "Apparent", "Optimism", f"Corrected ({result.level:g}% CI)"],
        rows,
        [
            f"{cohort_size(result.cohort)}. Corrected by {method_phrase(result.plan, result.cohort)}.{selection}",
            *failure_sentences(result),
        ],
    )


def site_table(result: InternalValidation) -> ResultTable:
    measures = result.cohort.outcome.measures
    shown = [place for place, each in enumerate(measures) if each.by_site]
    rows: list[list[Content]] = []
    for site in result.sites:
        cells = _intervals(site.estimates, 2)
        rows.append([site.label, count(site.size), count(site.events), *(cells[place] for place in shown)])
    return ResultTable(
        f"Performance at each site of the model fitted to the others, with {result.level:g}% intervals",
        [result.plan.site_name, "N", "Events", *(measures[place].title for place in shown)],
        rows,
    )


def selection_table(result: InternalValidation) -> ResultTable:
    shares = zip(result.model.candidates, result.correction.selected, strict=True)
    return ResultTable(
        "How often each candidate term was selected when the model was developed again",
        ["Term", "Selected"],
        [[name, percent(share, 0)] for name, share in shares],
    )


def cohort_size(cohort: Cohort) -> str:
    """The cohort's size in words, such as `750 observations, 105 with the event`."""
    clusters = f" in {cohort.cluster_count:,} clusters" if cohort.cluster_count else ""
    return f"{cohort.size:,.0f} observations{clusters}, {cohort.events:,.0f} with the event"


def method_phrase(plan: ValidationPlan, cohort: Cohort) -> str:
    """The method of validation in words, such as `500 bootstrap replicates (seed 1)`."""
    seed = "" if plan.seed is None else f" (seed {plan.seed})"
    clusters = f" of whole clusters of {cohort.cluster_name}" if cohort.cluster_count else ""
    if plan.method == "bootstrap":
        return f"{plan.size:,} bootstrap replicates{clusters}{seed}"
    if plan.method == "folds":
        repeated = f", repeated {plan.repeats:,} times" if plan.repeats > 1 else ""
        return f"{plan.size:,}-fold cross-validation{clusters}{repeated}{seed}"
    return f"leaving out each of the {plan.size:,} sites in {plan.site_name} in turn"


def failure_sentences(result: InternalValidation) -> Iterator[str]:
    """How many fits failed and why, and which measures some of the others could not contribute to."""
    correction = result.correction
    unit = {"bootstrap": "replicate", "folds": "fold", "sites": "site"}[result.plan.method]
    if failed := sum(correction.failures.values()):
        reasons = failure_reasons(correction.failures)
        yield f"The fit failed for {failed:,} of the {correction.fits:,} {unit}s: {reasons}. The rest are used."
    else:
        yield f"None of the {correction.fits:,} fits failed."
    for measure, times in zip(result.cohort.outcome.measures, correction.undefined.tolist(), strict=True):
        if times:
            where = unit if result.plan.method == "bootstrap" or measure.compares_rows else "round"
            left_out = f"{times:,} {plural(where, times)} left out"
            yield f"{measure.title}: {left_out}, since it is undefined when {measure.undefined_when}."


def failure_reasons(failures: dict[str, int]) -> str:
    return "; ".join(f"in {times:,}, {reason}" for reason, times in failures.items())


def listed(words: list[str]) -> str:
    """The words as a list in a sentence: `a`, `a and b`, or `a, b and c`."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _intervals(estimates: MeasureEstimates, decimals: int) -> list[Cell]:
    figures = zip(estimates.values, estimates.lower, estimates.upper, strict=True)
    return [interval(*each, partial(number, decimals=decimals)) for each in figures]


def _p_values(gaps: MeasureEstimates) -> list[Cell]:
    pairs = zip(gaps.values.tolist(), gaps.errors.tolist(), strict=True)
    return [p_value(two_sided_p(gap / error) if error > 0 else math.nan) for gap, error in pairs]
