"""The lines above the tables of melogit, meqrlogit and xtlogit."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.render.models.model import test_figures
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import TABLE_WIDTH, abbreviated, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel
from rocstata.results.multilevel import GroupSizes, group_sizes, points_of

_LABEL_WIDTH, _VALUE_WIDTH = 17, 10
_METHOD = "Integration method: mvaghermite"


class _HeaderLine(NamedTuple):
    """Words at the left, and `label = value` at the right. Without a value, the label is a heading."""

    words: str = ""
    label: str = ""
    value: str = ""


def melogit_header(model: FittedModel, title: str, style: Style) -> list[str]:
    groups = _group_lines(model, style, name_width=0 if style.wording.compact_header else 15)
    return _laid_out([_title(model, title, style), *groups, *_method(model), *_fit(model, style)])


def meqrlogit_header(model: FittedModel, title: str, style: Style) -> list[str]:
    fit = _fit(model, style, above=f"Integration points = {points_of(model):3}")
    return [*_laid_out([_title(model, title, style), *_group_lines(model, style), *fit]), ""]


def xtlogit_header(model: FittedModel, title: str, style: Style) -> list[str]:
    groups = _group_lines(model, style, distribution="Random effects u_i ~ Gaussian")
    fit = _fit(model, style, gap=" " if style.wording.compact_header else "  ")
    lines = [_title(model, title, style), *groups, *_method(model), *fit]
    if not style.wording.compact_header:
        return [*_laid_out(lines), ""]
    return [*_laid_out(lines, _LABEL_WIDTH - 1, max(len(line.value) for line in lines)), ""]


def _title(model: FittedModel, title: str, style: Style) -> _HeaderLine:
    return _HeaderLine(title, "Number of obs", count(model.size, style))


def _method(model: FittedModel) -> list[_HeaderLine]:
    return [_HeaderLine(_METHOD, "Integration pts.", str(points_of(model))), _HeaderLine()]


def _fit(model: FittedModel, style: Style, above: str = "", gap: str = " ") -> list[_HeaderLine]:
    test, p = test_figures(model)
    likelihood = f"Log {model.likelihood_word}{gap}= {formatted(model.log_likelihood, '%10.0g')}"
    return [_HeaderLine(above, *test), _HeaderLine(likelihood, *p)]


def _group_lines(
    model: FittedModel, style: Style, name_width: int = 0, distribution: str = ""
) -> list[_HeaderLine]:
    levels = group_sizes(model)
    if len(levels) > 1:
        return [_HeaderLine(line) for line in ("", *_group_table(levels, style), "")]
    (sizes,) = levels
    name = abbreviated(sizes.name, name_width or 30)
    return [
        _HeaderLine(f"Group variable: {name:>{name_width}}", "Number of groups", count(sizes.groups, style)),
        _HeaderLine(),
        _HeaderLine(distribution, "Obs per group:"),
        _HeaderLine("", "min", count(sizes.least, style)),
        _HeaderLine("", "avg", _mean_size(sizes, style)),
        _HeaderLine("", "max", count(sizes.greatest, style)),
        _HeaderLine(),
    ]


def _group_table(levels: Sequence[GroupSizes], style: Style) -> list[str]:
    lines = [
        "-" * 61,
        "                |     No. of       Observations per Group",
        " Group Variable |     Groups    Minimum    Average    Maximum",
        f"{'-' * 16}+{'-' * 44}",
    ]
    if style.wording.compact_header:
        lines[1:3] = [
            lines[1].replace("Group", "group"),
            lines[2].replace("Var", "var").replace("Groups", "groups"),
        ]
    for sizes in levels:
        cells = (
            count(sizes.groups, style),
            count(sizes.least, style),
            _mean_size(sizes, style),
            count(sizes.greatest, style),
        )
        lines.append(f"{abbreviated(sizes.name, 15):>15} |{''.join(f'{cell:>11}' for cell in cells)}")
    lines.append(lines[0])
    return (
        [f"{'':8}{line}" for line in ("Grouping information", *lines)]
        if style.wording.compact_header
        else lines
    )


def _mean_size(sizes: GroupSizes, style: Style) -> str:
    return plain(sizes.mean, f"%10.1f{style.wording.commas}")


def _laid_out(
    lines: Sequence[_HeaderLine], label_width: int = _LABEL_WIDTH, value_width: int = _VALUE_WIDTH
) -> list[str]:
    """The lines after a blank one, with their values ending in the last column."""
    laid_out = [""]
    for words, label, value in lines:
        aligned = label.rjust(label_width) if label in ("min", "avg", "max") else label.ljust(label_width)
        right = f"{aligned} {'=' if value else ' '} {value:>{value_width}}"
        laid_out.append(ending_at((0, words), (TABLE_WIDTH, right)).rstrip())
    return laid_out
