"""What a report says and shows of each step, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from rocstata.errors import StataError
from rocstata.render.text import plural
from rocstata.report.journal import JournalEntry
from rocstata.report.kept_analysis import KeptAnalysis
from rocstata.results.document import Paragraph, ResultFigure, ResultTable
from rocstata.runtime.context import Context
from rocstata.runtime.recording import GraphOffer
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture

_BREAK = 1


class CaptionedPicture(NamedTuple):
    picture: "Picture"
    caption: str


Exhibit = ResultTable | Paragraph | CaptionedPicture


def state_of(step: JournalEntry) -> tuple[str, str]:
    """The step's tone, which names its colour, and a label if something went wrong."""
    omissions = step.omissions.values()
    if step.error:
        return "bad", "interrupted" if step.error.code == _BREAK else "failed"
    if omissions:
        tone = "bad" if any(each.fails_run for each in omissions) else "warning"
        return tone, "withheld" if any(each.unknown for each in omissions) else "passed over"
    return "comment" if step.is_comment else "plain", ""


def outcome_of(steps: Sequence[JournalEntry]) -> tuple[str, str]:
    """The tone of the whole run, and a line such as `12 commands: 1 withheld`."""
    count = sum(not step.is_comment for step in steps)
    states = [state_of(step) for step in steps]
    labels = [label for _, label in states if label]
    parts = [f"{labels.count(label)} {label}" for label in dict.fromkeys(labels)]
    tone = next((each for each in ("bad", "warning") if any(each == state[0] for state in states)), "good")
    return tone, f"{count} {plural('command', count)}" + (
        f": {', '.join(parts)}" if parts else ", run in full"
    )


def settings_of(context: Context) -> str:
    return f"as Stata {context.settings.version}" + ", with --textbook" * context.settings.textbook


def remarks_of(step: JournalEntry) -> list[str]:
    """Why lines did not run, the notes, and the hint of an error. Ask after painting, which can add notes."""
    hints = [f"hint: {step.error.hint}"] if step.error and step.error.hint else []
    return list(dict.fromkeys([*step.omissions, *step.notes, *hints]))


def exhibits_of(analysis: KeptAnalysis, step: JournalEntry, context: Context) -> Iterator[Exhibit]:
    """The parts of the analysis's document or, if it has none, its tables."""
    tables = iter(analysis.tables(is_alone=len(step.analyses) == 1))
    if analysis.document is None:
        yield from tables
        return
    parts = list(analysis.document.parts)
    # After an opening section such as Methods, the tables and figures start a section of their own.
    if opening := len(list(takewhile(lambda part: isinstance(part, Paragraph) and part.heading, parts))):
        parts.insert(opening, Paragraph("", "Results"))
    for part in parts:
        if not isinstance(part, ResultFigure):
            yield next(tables) if isinstance(part, ResultTable) else part
        elif picture := _described(GraphOffer(part.call, part.subject), step, context):
            yield CaptionedPicture(picture, part.caption)


def cut_short(table: ResultTable, most_rows: int, remedy: str) -> ResultTable:
    """The start of a table that is too long to read, with a note that says where to find the rest."""
    if len(table.rows) <= most_rows:
        return table
    note = f"Only the first {most_rows:,} of {len(table.rows):,} rows are shown; {remedy}."
    return replace(table, rows=table.rows[:most_rows], notes=[note, *table.notes])


def pictures_of(steps: Sequence[JournalEntry], context: Context) -> list[list["Picture"]]:
    """For each step, its graphs that are not a document's. If no step drew one, each analysis gets its usual graph."""
    any_drew = any(step.drawn for step in steps)
    pictures: list[list[Picture]] = []
    for step in steps:
        illustrated = {figure.call.text for analysis in step.analyses for figure in analysis.figures}
        pictures.append([picture for command, picture in step.drawn if command not in illustrated])
        for _, picture in step.drawn:
            context.graphs.mark_used(picture)
        if step.offer and not (any_drew or illustrated) and (usual := _described(step.offer, step, context)):
            pictures[-1].append(usual)
    return pictures


def painted(picture: "Picture", file_format: str, step: JournalEntry, width: int | None = None) -> bytes:
    """The picture as a file. It is empty, and the step has a note, if the picture cannot be painted."""
    from rocstata.graphs.export import Raster, file_bytes

    try:
        return file_bytes(picture, file_format, step.notes.append, Raster(width))
    except StataError as error:
        step.notes.append(_no_graph(error))
        return b""


def _described(offer: GraphOffer, step: JournalEntry, context: Context) -> "Picture | None":
    if "nograph" in offer.call.options:
        return None
    from rocstata.commands.graph.memory import usual_graph

    try:
        return usual_graph(context, offer)
    except (StataError, Unknown) as error:
        step.notes.append(_no_graph(error))
        return None


def _no_graph(error: StataError | Unknown) -> str:
    return f"note: no graph is shown: {error.message if isinstance(error, StataError) else error}"
