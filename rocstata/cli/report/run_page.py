"""The report of a shell command, a do-file or a session at the prompt."""

from base64 import b64encode
from collections.abc import Iterator
from typing import TYPE_CHECKING

from rocstata.cli.report.journal import Journal, JournalEntry
from rocstata.cli.report.page import Html, attention_list, element, notes_list, output_block, page, section
from rocstata.errors import StataError
from rocstata.render.text import plural
from rocstata.runtime.console import Sink
from rocstata.runtime.context import Context
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture

_BREAK = 1
# A scatter of many points is smaller, and opens faster, as pixels.
_LARGEST_SVG, _PNG_WIDTH = 1 << 20, 1600


def run_page(title: str, journal: Journal, context: Context) -> Iterator[bytes]:
    """Every graph is painted before this returns, and then needs no file of its own."""
    steps = journal.steps
    if not any(step.pictures for step in steps):
        for step in steps:
            _add_usual_graph(step, context)
    sections = [_section(place, step, context) for place, step in enumerate(steps, 1)]
    states = [(place, step.command, *_state(step)) for place, step in enumerate(steps, 1)]
    troubles = [state for state in states if state[2] in ("bad", "warning")]
    overview = _outcome(steps), attention_list(troubles), notes_list(journal.loose_notes)
    settings = context.settings
    subtitle = f"as Stata {settings.version}" + ", with --textbook" * settings.textbook
    return page(title, subtitle, overview, sections)


def _outcome(steps: list[JournalEntry]) -> Html:
    count = sum(not step.is_comment for step in steps)
    states = [_state(step) for step in steps]
    labels = [label for _, label in states if label]
    parts = [f"{labels.count(label)} {label}" for label in dict.fromkeys(labels)]
    tone = next((each for each in ("bad", "warning") if any(each == state[0] for state in states)), "good")
    text = f"{count} {plural('command', count)}" + (f": {', '.join(parts)}" if parts else ", run in full")
    return element("p", text, kind=f"outcome {tone}")


def _state(step: JournalEntry) -> tuple[str, str]:
    """The step's tone and its label."""
    omissions = step.omissions.values()
    if step.error:
        return "bad", "interrupted" if step.error.code == _BREAK else "failed"
    if omissions:
        tone = "bad" if any(each.fails_run for each in omissions) else "warning"
        return tone, "withheld" if any(each.unknown for each in omissions) else "passed over"
    return "comment" if step.is_comment else "plain", ""


def _section(place: int, step: JournalEntry, context: Context) -> Html:
    figures = [_figure(picture, step, context) for picture in step.pictures]
    hints = [f"hint: {step.error.hint}"] if step.error and step.error.hint else []
    return section(
        place,
        step.command,
        None if step.is_comment else step.number,
        *_state(step),
        output_block("".join(step.output)),
        *figures,
        notes_list(dict.fromkeys([*step.omissions, *step.notes, *hints])),
    )


def _add_usual_graph(step: JournalEntry, context: Context) -> None:
    if step.offer is None or "nograph" in step.offer.call.options:
        return
    from rocstata.commands.graph.memory import usual_graph

    try:
        step.pictures.append(usual_graph(context, step.offer))
    except (StataError, Unknown) as error:
        step.notes.append(_no_graph(error))


def _figure(picture: "Picture", step: JournalEntry, context: Context) -> str:
    """An image runs no script and loads nothing, and its names cannot clash with those of another graph."""
    try:
        source = _data_address(picture, step.notes.append)
    except StataError as error:
        step.notes.append(_no_graph(error))
        return ""
    context.graphs.mark_used(picture)
    return element("figure", element("img", src=source, alt=f"The graph of {' '.join(step.command.split())}"))


def _data_address(picture: "Picture", note: Sink) -> str:
    from rocstata.graphs.export import Raster, file_bytes

    kind, content = "svg+xml", file_bytes(picture, "svg", note)
    if len(content) > _LARGEST_SVG:
        kind, content = "png", file_bytes(picture, "png", note, Raster(width=_PNG_WIDTH))
    return f"data:image/{kind};base64,{b64encode(content).decode()}"


def _no_graph(error: StataError | Unknown) -> str:
    return f"note: no graph is shown: {error.message if isinstance(error, StataError) else error}"
