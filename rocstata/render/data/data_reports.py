"""The tables and notes of `merge`, `append`, `reshape`, `duplicates` and their like."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Integers
from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
from rocstata.render.data.data_messages import ado_style, titled
from rocstata.render.data.name_columns import name_columns
from rocstata.render.text import count, ending_at, paragraph, plural, starting_at
from rocstata.render.wording import Style
from rocstata.syntax.varlists import LONGEST_NAME

_MERGE_OUTCOMES = ("master only", "using only", "matched", "missing updated", "nonmissing conflict")
_ASSERTED = ("from master", "from using", "matched", "matched and updated", "matched with conflicts")
_FIRST_RELEASE_OF_MERGE_KINDS = 11
_MOST_NAMES_IN_FULL = 3


class Shapes(NamedTuple):
    """The data on both sides of a reshape. `names` gives each long variable's wide ones."""

    wide: Dataset
    long: Dataset
    j: str
    suffixes: Sequence[str]
    names: Mapping[str, Sequence[str]]


def widened(name: str, before: str, after: str, style: Style) -> list[str]:
    return _note(f"variable {name} was {before}, now {after} to accommodate using data's values", style)


def forced(name: str, theirs: str, ours: str, style: Style) -> list[str]:
    return _note(f"variable {name} was {theirs} in the using data, but will be {ours} now", style)


def old_merge_syntax(declared_version: float | None, release: int) -> list[str]:
    if (declared_version or release) < _FIRST_RELEASE_OF_MERGE_KINDS:
        return []
    return ["(note: you are using old merge syntax; see [D] merge for new syntax)"]


def merge_marker(name: str, outcomes: Integers, style: Style) -> Variable:
    return Variable(name, outcomes.astype(np.float64), "byte", style.wording.merge_label, "_merge", "%23.0g")


def merge_labels(style: Style) -> dict[float, str]:
    return {float(code): titled(f"{text} ({code})", style) for code, text in enumerate(_MERGE_OUTCOMES, 1)}


def merge_assertion(allowed: Sequence[int]) -> str:
    outcomes = " or ".join(_ASSERTED[code - 1] for code in allowed)
    return f"merge:  after merge, not all observations {outcomes}\n        (merged result left in memory)"


def merge_table(counts: Sequence[int], marker: str, style: Style, updates: bool) -> list[str]:
    """The table of results that `merge` prints.

    `counts` has the rows of each of the five outcomes, and `marker` names their variable, if there is one.
    """

    def line(title: str, number: int, code: int = 0) -> str:
        note = f"  ({marker}=={code})" if marker and code else ""
        return ending_at((0, f"    {titled(title, style)}"), (45, f"{number:,}")) + note

    rule = "    " + "-" * 41
    title = style.wording.merge_count_title  # its full stop, if it has one, stands beyond the rule
    lines = ["", ending_at((0, "    Result"), (45 + title.endswith("."), title)), rule]
    lines.append(line("not matched", unmatched := counts[0] + counts[1]))
    if unmatched:
        lines += [line("    from master", counts[0], 1), line("    from using", counts[1], 2), ""]
    lines.append(line("matched", sum(counts[2:]), 0 if updates else 3))
    if updates:
        titles = ("not updated", *_MERGE_OUTCOMES[3:])
        lines += [line(f"    {title}", counts[code - 1], code) for code, title in enumerate(titles, 3)]
    return [*lines, rule]


def reshape_notes(found: Sequence[str], lacking: Sequence[str], style: Style) -> list[str]:
    """The values of j, unless they were listed, and the wide variables that do not exist."""
    lines = [f"({style.wording.note_start}j = {' '.join(found)})"] if found else []
    return lines + [style.wording.wide_variable_absent.format(name=name) for name in lacking]


def reshape_table(shapes: Shapes, style: Style, *, to_long: bool) -> list[str]:
    def line(title: str, wide: str, long: str) -> str:
        before, after = (wide, long) if to_long else (long, wide)
        return starting_at((1, ending_at((0, title), (39, before))), (43, "->"), (48, after))

    def counts(title: str, wide: int, long: int) -> str:
        before, after = (count(number, ado_style(style)) for number in (wide, long))
        return line(title, *(text.rjust(style.wording.reshape_count_width) for text in (before, after)))

    rule = "-" * 77
    return [
        "",
        line("Data", titled("wide", style), titled("long", style)),
        rule,
        counts(style.wording.reshape_rows, shapes.wide.row_count, shapes.long.row_count),
        counts("Number of variables", shapes.wide.variable_count, shapes.long.variable_count),
        line(f"j variable ({len(shapes.suffixes)} values)", "" if to_long else "(dropped)", shapes.j),
        "xij variables:",
        *(line("", _shortened(names), name) for name, names in shapes.names.items()),
        rule,
    ]


def duplicates_heading(names: Sequence[str], style: Style) -> list[str]:
    return ["", paragraph(f"Duplicates in terms of {' '.join(names) or 'all variables'}", style.linesize + 2)]


def copies_table(sizes: Sequence[int], groups: Sequence[int], style: Style) -> list[str]:
    """The table of `duplicates report`. `groups` says how many groups have each of the `sizes`."""
    titles = [titled(title, style) for title in ("copies", "observations", "surplus")]
    rows = [(size, size * number, (size - 1) * number) for size, number in zip(sizes, groups, strict=True)]
    heading, *lines = (f"{size:>9} | {total:>12}  {surplus:>12}" for size, total, surplus in (titles, *rows))
    return ["", "-" * 38, heading, f"{'-' * 10}+{'-' * 27}", *lines, "-" * 38]


def variables_created(names: Sequence[str], style: Style, *, converted: bool) -> list[str]:
    """The report of `split` on the variables that it made."""
    lines = name_columns(names, LONGEST_NAME, gap=2, indent=0, linesize=style.linesize)
    return [f"{plural('variable', len(names))} {'born' if converted else 'created'} as string: ", *lines]


def format_table(variables: Sequence[Variable], style: Style) -> list[str]:
    title = titled("variable name", style)
    width = max([len(title), *(len(variable.name) for variable in variables)]) + 2
    rule = "  " + "-" * (width + max([6, *(len(variable.format) for variable in variables)]))
    lines = (f"  {variable.name:<{width}}{variable.format}" for variable in variables)
    return ["", f"  {title:<{width}}{titled('format', style)}", rule, *lines, rule]


def characteristic_lines(owner: str, characteristics: Mapping[str, str]) -> list[str]:
    return [f"  {f'{owner}[{name}]:':<27} {text}" for name, text in characteristics.items()]


def note_lines(owner: str, notes: Mapping[int, str], style: Style) -> list[str]:
    lines = [paragraph(f"{number:>3}.  {text}", style.linesize, 6) for number, text in notes.items()]
    return ["", f"{owner}:", *lines] if lines else []


def _note(text: str, style: Style) -> list[str]:
    return [paragraph(f"({style.wording.note_start}{text})", style.linesize, 7)]


def _shortened(names: Sequence[str]) -> str:
    return " ".join(names if len(names) <= _MOST_NAMES_IN_FULL else [*names[:2], "...", names[-1]])
