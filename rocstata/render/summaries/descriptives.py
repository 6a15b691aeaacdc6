"""The two layouts of `summarize`."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rocstata.core.summaries.descriptives import Descriptives
from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated, count, ending_at
from rocstata.render.wording import Style
from rocstata.syntax.time_operators import operator_label

_DETAIL_WIDTH = 61


def summary_table(
    rows: Sequence[tuple[str, Descriptives, str]],
    every: int,
    style: Style,
    *,
    weighted: bool,
    stubs: Sequence[Sequence[str]] | None = None,
) -> list[str]:
    """The usual table of `summarize`. Each of the `rows` has its name, its figures and their format.

    A line is drawn after each `every` variables, or never if that is 0.
    `stubs` may give, for each row, the lines that stand to the left of the bar; its figures follow the last.
    """
    deviation = style.wording.standard_deviation
    if weighted:
        widths = [8, 12, 12, 11, 11, 11]
        titles = f"     Obs      Weight        Mean   {deviation}       Min        Max"
    else:
        widths = [style.wording.observations_width, 12, 12, 11, 11]
        titles = f"{'Obs':>{widths[0]}}        Mean    {deviation}       Min        Max"
    rule = "-" * 13 + "+" + "-" * sum(widths)
    lines = ["", f"    Variable |{titles}"]
    stubs = stubs or list(operated_stubs([name for name, *_ in rows]))
    for number, ((*headings, name), (_, summary, number_format)) in enumerate(zip(stubs, rows, strict=True)):
        if number == 0 or (every and number % every == 0):
            lines.append(rule)
            headings = [heading for heading in headings if heading]
        lines += [f"{abbreviated(heading, 12):>12} |" for heading in headings]
        cells = [count(summary.count, style)]
        if weighted:
            cells.append(plain(summary.weight, "%11.0g"))
        if summary.count:
            figures = summary.mean, summary.deviation, summary.least, summary.most
            cells += [plain(figure, number_format) for figure in figures]
        row = "".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=False))
        lines.append(f"{abbreviated(name, 12):>12} |{row}")
    return lines


def operated_stubs(names: Sequence[str]) -> Iterator[list[str]]:
    """Each row's heading, if any, and its stub. Lags and differences stand under their variable's name."""
    for variable, group in groupby((name.rpartition(".") for name in names), lambda parts: parts[2]):
        operators = [operator for operator, *_ in group]
        for place, operator in enumerate(operators):
            yield [variable] * (not place) + [operator_label(operator)] if any(operators) else [variable]


def detailed_summary(title: str, summary: Descriptives, number_format: str, style: Style) -> list[str]:
    def shown(figure: float) -> str:
        return plain(figure, number_format)

    lines = ["", " " * ((_DETAIL_WIDTH - len(title)) // 2) + title, "-" * _DETAIL_WIDTH]
    if (detail := summary.detail) is None:
        return [*lines, "no observations"]
    small, large = list(map(shown, detail.smallest)), list(map(shown, detail.largest))

    def line(percent: int | None, extreme: str, label: str = "", value: str = "") -> str:
        percentile = [(3, f"{percent}%"), (16, shown(detail.percentiles[percent]))] if percent else []
        return ending_at(
            *percentile, (31, extreme), (38 + len(label), label), (_DETAIL_WIDTH, value)
        ).rstrip()

    weight = count(summary.weight, style) if float(summary.weight).is_integer() else plain(summary.weight)
    return [
        *lines,
        "      Percentiles      Smallest",
        line(1, small[0]),
        line(5, small[1]),
        line(10, small[2], "Obs", count(summary.count, style)),
        line(25, small[3], style.wording.sum_of_weights, weight),
        "",
        line(50, "", "Mean", shown(summary.mean)),
        line(None, "Largest", style.wording.standard_deviation, shown(summary.deviation)),
        line(75, large[0]),
        line(90, large[1], "Variance", shown(summary.variance)),
        line(95, large[2], "Skewness", shown(detail.skewness)),
        line(99, large[3], "Kurtosis", shown(detail.kurtosis)),
    ]
