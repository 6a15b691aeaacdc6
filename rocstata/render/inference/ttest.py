"""The table of `ttest`."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.core.inference.means import MeanEstimate, Moments, TTest, Variances
from rocstata.render.numbers import plain
from rocstata.render.text import RULE, TABLE_WIDTH, count, ending_at, starting_at
from rocstata.render.wording import Style

NAME_WIDTH = 8
_DIVIDER = f"{'-' * 9}+{'-' * 68}"
_APPROXIMATIONS = {"satterthwaite": "Satterthwaite's", "welch": "Welch's"}


class MeanRow(NamedTuple):
    """A row of the table. The difference of two independent samples has no `moments`."""

    name: str
    estimate: MeanEstimate
    moments: Moments | None = None


class Hypothesis(NamedTuple):
    """The hypothesis that `subject`, defined as `meaning`, equals `null`: for example diff, mean(a) - mean(b) and 0."""

    subject: str
    meaning: str
    null: str = "0"


def means_table(
    title: str, corner: str, sections: Sequence[Sequence[MeanRow]], level: float, style: Style
) -> list[str]:
    wording = style.wording
    titles = ("Obs", "Mean", wording.standard_error, wording.standard_deviation, wording.interval(level))
    lines = ["", title, RULE, ending_at((10, f"{corner} |"), *zip((18, 30, 43, 55, 78), titles, strict=True))]
    for rows in sections:
        lines += [_DIVIDER, *(_row(row, level, style) for row in rows)]
    return [*lines, RULE]


def _row(row: MeanRow, level: float, style: Style) -> str:
    estimate, moments = row.estimate, row.moments
    cells = (
        count(moments.size, style) if moments else "",
        plain(estimate.value),
        plain(estimate.standard_error),
        plain(moments.deviation) if moments else "",
        *map(plain, estimate.limits(level)),
    )
    return ending_at((10, f"{row.name} |"), *zip(range(18, 79, 12), cells, strict=True))


def hypothesis_lines(
    hypothesis: Hypothesis, test: TTest, df: float, variances: Variances, style: Style
) -> list[str]:
    subject, meaning, null = hypothesis
    indent = " " * (subject == "mean(diff)")  # the paired test's lines start a column further right
    freedom = f"{_APPROXIMATIONS.get(variances, '')} degrees of freedom".strip()
    freedom = freedom[0].upper() + freedom[1:] if style.wording.capital_titles else freedom
    claims = [f"Ha: {subject} {sign} {null}" for sign in ("<", "!=", ">")]
    tails = {"T < t": test.p_lower, "|T| > |t|": test.p, "T > t": test.p_upper}
    return [
        ending_at(
            (0, f"{indent}    {subject} = {meaning}"), (TABLE_WIDTH, f"t = {plain(test.t, '%8.4f'):>8}")
        ),
        ending_at(
            (0, f"{indent}{style.wording.null_hypothesis}: {subject} = {null}"),
            (TABLE_WIDTH, f"{freedom} = {plain(df, '%8.0g'):>8}"),
        ),
        "",
        starting_at(
            *((centre - len(claim) // 2, claim) for centre, claim in zip((11, 40, 70), claims, strict=True))
        ),
        starting_at(
            *(
                (column, f"Pr({tail}) = {plain(p, '%6.4f'):>6}")
                for column, (tail, p) in zip((2, 29, 61), tails.items(), strict=True)
            )
        ),
    ]
