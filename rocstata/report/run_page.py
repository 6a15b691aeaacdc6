"""The report of a run as a web page, and the results of a line for a notebook."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from rocstata.render.documents.html import Html, element, paragraph_html, table_html, table_style
from rocstata.report.journal import Journal, JournalEntry
from rocstata.report.kept_analysis import KeptAnalysis
from rocstata.report.page import attention_list, notes_list, output_block, page, section
from rocstata.report.steps import (
    cut_short,
    exhibits_of,
    outcome_of,
    painted,
    pictures_of,
    remarks_of,
    settings_of,
    state_of,
)
from rocstata.results.document import Paragraph, ResultTable
from rocstata.runtime.context import Context

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture

# A scatter of many points is smaller, and opens faster, as pixels.
_LARGEST_SVG, _PNG_WIDTH = 1 << 20, 1600
_MOST_UNNUMBERED_ROWS = 100
_AS_PRINTED = "As it was printed"
_NOTEBOOK_STYLE = ".rocstata figure { margin: 1em 0; } .rocstata img { max-width: min(100%, 36em); }"


def run_page(title: str, journal: Journal, context: Context) -> Iterator[bytes]:
    """The report's page, in pieces. Every graph is painted before this returns, and then needs no file of its own."""
    steps, numbers = journal.steps, Counter[str]()
    sections = [
        _section(place, step, pictures, numbers, context)
        for place, (step, pictures) in enumerate(zip(steps, pictures_of(steps, context), strict=True), 1)
    ]
    states = [(place, step.command, *state_of(step)) for place, step in enumerate(steps, 1)]
    troubles = [state for state in states if state[2] in ("bad", "warning")]
    tone, outcome = outcome_of(steps)
    overview = (
        element("p", outcome, kind=f"outcome {tone}"),
        attention_list(troubles),
        notes_list(journal.loose_notes),
    )
    return page(title, settings_of(context), overview, sections)


def notebook_html(steps: Sequence[JournalEntry], text: str, notes: Sequence[str], context: Context) -> str:
    """Tables and figures, with the printed text folded away. Where there is no table, the text is what matters."""
    shown: list[str] = []
    for step, pictures in zip(steps, pictures_of(steps, context), strict=True):
        shown += _exhibits(step.analyses, step, None, context)
        shown += (_figure(picture, step) for picture in pictures)
    output = output_block(text)
    if any(step.analyses for step in steps):
        output = _folded(_AS_PRINTED, output)
    remarks = notes_list(dict.fromkeys([*notes, *(note for step in steps for note in step.notes)]))
    style = Html(f"<style>{table_style()}{_NOTEBOOK_STYLE}</style>")
    # The last two classes keep MathJax from reading a `$` in a heading as the start of a formula.
    return element("div", style, *shown, output, remarks, kind="rocstata tex2jax_ignore mathjax_ignore")


def _section(
    place: int, step: JournalEntry, pictures: list["Picture"], numbers: Counter[str], context: Context
) -> Html:
    """One step of the page. A Stata command shows its text and folds its tables away; a document does the reverse."""
    documents = list(_exhibits([each for each in step.analyses if each.document], step, numbers, context))
    tables = _exhibits([each for each in step.analyses if not each.document], step, None, context)
    output = output_block("".join(step.output))
    shown = [*documents, _folded(_AS_PRINTED, output)] if step.is_told_by_documents else [output, *documents]
    return section(
        place,
        step.command,
        None if step.is_comment else step.number,
        *state_of(step),
        *shown,
        _folded("As tables", *tables),
        *[_figure(picture, step) for picture in pictures],
        notes_list(remarks_of(step)),
    )


def _exhibits(
    analyses: Iterable[KeptAnalysis], step: JournalEntry, numbers: Counter[str] | None, context: Context
) -> Iterator[str]:
    """The analyses' tables, figures and paragraphs as HTML.

    `numbers` counts the tables and figures so far, or is None where they are only for a look, as in a notebook.
    """

    def label(kind: str) -> str:
        if numbers is None:
            return ""
        numbers[kind] += 1
        return f"{kind} {numbers[kind]}."

    for analysis in analyses:
        for exhibit in exhibits_of(analysis, step, context):
            if isinstance(exhibit, ResultTable) and numbers is None:
                yield table_html(
                    cut_short(exhibit, _MOST_UNNUMBERED_ROWS, "--table and result.tables have them all")
                )
            elif isinstance(exhibit, ResultTable):
                yield table_html(exhibit, label("Table"))
            elif isinstance(exhibit, Paragraph):
                yield paragraph_html(exhibit)
            else:
                caption = element("figcaption", element("strong", label("Figure")), " ", exhibit.caption)
                yield _figure(exhibit.picture, step, caption)


def _folded(summary: str, *parts: str) -> str:
    return element("details", element("summary", summary), *parts) if any(parts) else ""


def _figure(picture: "Picture", step: JournalEntry, caption: str = "") -> str:
    """A graph as an embedded image.

    An image runs no script and loads nothing, and its names cannot clash with those of another graph.
    """
    kind, content = "svg+xml", painted(picture, "svg", step)
    if len(content) > _LARGEST_SVG:
        kind, content = "png", painted(picture, "png", step, _PNG_WIDTH)
    source = f"data:image/{kind};base64,{b64encode(content).decode()}"
    image = element("img", src=source, alt=f"The graph of {' '.join(step.command.split())}")
    return element("figure", image, caption) if content else ""
