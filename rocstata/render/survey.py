"""What `svyset` reports, and the header and footnotes of an estimate made under `svy:`."""

from collections.abc import Sequence
from itertools import zip_longest

from rocstata.core.survey import AdjustedWald, SurveyCounts
from rocstata.data.survey import SurveySettings
from rocstata.render.numbers import plain
from rocstata.render.text import TABLE_WIDTH, ending_at
from rocstata.render.wording import Style

_SINGLE_UNIT_NOTES = {
    "missing": "Missing standard errors because of stratum with single sampling unit.",
    "certainty": "Strata with single sampling unit treated as certainty units.",
    "scaled": "Variance scaled to handle strata with a single sampling unit.",
    "centered": "Strata with single sampling unit centered at overall mean.",
}


def settings_report(settings: SurveySettings | None, style: Style) -> list[str]:
    if settings is None:
        return ["no survey characteristics are set"]
    wording = style.wording
    weights = wording.survey_weights[settings.weight_kind == "iweight"]
    entries = [
        (weights, settings.weight or "<none>"),
        ("VCE", "linearized"),
        ("Single unit", settings.single_unit),
    ]
    for number, stage in enumerate(settings.stages, 1):
        entries += [
            (f"Strata {number}", stage.strata or "<one>"),
            (f"{wording.sampling_unit} {number}", stage.su or "<observations>"),
            (f"FPC {number}", stage.fpc or "<zero>"),
        ]
    width = max(len(weights), 13)
    return ["", *(f"{label:>{width}}: {text}" for label, text in entries)]


def later_stages_note(stage: int) -> str:
    return f"Note: Stage {stage} is sampled with replacement; further stages will be ignored for variance estimation."


def survey_header(
    title: str, counts: SurveyCounts, style: Style, more: Sequence[tuple[str, str]] = ()
) -> list[str]:
    """The title and the design's counts, between blank lines. `more` are further `label = value` pairs."""
    width = max(10, len(f"{counts.population:.0f}") + 3)

    def size(number: float) -> str:
        return plain(number, f"%{width}.0g{style.wording.commas}")

    left = [("Number of strata", size(counts.strata)), ("Number of PSUs", size(counts.psus))]
    right = [("Number of obs", size(counts.rows)), ("Population size", size(counts.population))]
    if counts.members is not None and counts.subpopulation is not None:
        right += [("Subpop. no. obs", size(counts.members)), ("Subpop. size", size(counts.subpopulation))]
    right += [("Design df", size(counts.degrees_of_freedom)), *more]
    if style.wording.compact_header:
        blocks = _block(left, 0, 0), _block(right, 0, 0)
    else:
        blocks = _block(left, 18, 9), _block(right, 17, width)
    lines = [
        ending_at((0, first), (TABLE_WIDTH, second)) for first, second in zip_longest(*blocks, fillvalue="")
    ]
    return ["", f"Survey: {title}", "", *lines, ""]


def survey_test_figures(test: AdjustedWald, style: Style) -> list[tuple[str, str]]:
    """The two lines of a header that give the test of all the slopes, each as a label and a value."""
    is_compact, denominator = style.wording.compact_header, f"{test.denominator_df:.0f}"
    label = f"F({test.df}, {denominator})" if is_compact else f"F({test.df:4},{denominator:>7})"
    return [(label, plain(test.f, "%10.2f")), ("Prob > F", plain(test.p, "%10.4f"))]


def _block(pairs: Sequence[tuple[str, str]], label_width: int, value_width: int) -> list[str]:
    """`label = value` lines of one length. Each column is as wide as asked, or as its widest entry."""
    label_width = max(label_width, *(len(label) for label, _ in pairs))
    value_width = max(value_width, *(len(value) for _, value in pairs))
    return [f"{label:<{label_width}} = {value:>{value_width}}" for label, value in pairs]


def survey_footnotes(counts: SurveyCounts) -> list[str]:
    notes = []
    if counts.omitted_strata == 1:
        notes.append("1 stratum omitted because it contains no subpopulation members.")
    elif counts.omitted_strata:
        notes.append(f"{counts.omitted_strata} strata omitted because they contain no subpopulation members.")
    if counts.single_unit:
        notes.append(_SINGLE_UNIT_NOTES[counts.single_unit])
    return [f"Note: {note}" for note in notes]


def survey_fit_lines(title: str, outcome: str, test: AdjustedWald) -> list[str]:
    """What `estat gof` prints."""
    return [
        "",
        f"{title} model for {outcome}, goodness-of-fit test",
        "",
        ending_at((31, f"F({test.df},{test.denominator_df:.0f}) ="), (44, plain(test.f, "%12.2f"))),
        ending_at((31, "Prob > F ="), (46, plain(test.p, "%12.4f"))),
    ]
