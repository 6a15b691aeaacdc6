"""The report of a run as a Word file: the results as a paper has them, and then the commands that gave them."""

from rocstata import __version__
from rocstata.render.documents.word import WordFile
from rocstata.render.text import plural
from rocstata.report.journal import Journal, JournalEntry
from rocstata.report.steps import (
    CaptionedPicture,
    Exhibit,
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

_FIGURE_PIXELS = 2000  # about 300 to the inch
_LONGEST_TABLE = 1000


def word_report(title: str, journal: Journal, context: Context) -> bytes:
    steps = journal.steps
    analyses = [analysis for step in steps for analysis in step.analyses]
    only_document = analyses[0].document if len(analyses) == 1 else None
    file = WordFile(title)
    file.add_heading(only_document.title if only_document else title, 0)
    file.add_note(f"{title}; " * bool(only_document) + f"rocstata {__version__}, {settings_of(context)}")
    _add_cautions(file, steps)
    needs_heading = only_document is None
    for step, pictures in zip(steps, pictures_of(steps, context), strict=True):
        for analysis in step.analyses:
            if only_document is None and (analysis.document or needs_heading):
                file.add_heading(analysis.document.title if analysis.document else "Results", 1)
                needs_heading = analysis.document is not None
            for exhibit in exhibits_of(analysis, step, context):
                _add(file, exhibit, step)
        for picture in pictures:
            _add(file, CaptionedPicture(picture, f"The graph of {step.command}"), step)
    _add_commands(file, journal)
    return file.content()


def _add_cautions(file: WordFile, steps: list[JournalEntry]) -> None:
    """Add, above the results, what the reader must know before trusting them."""
    tone, outcome = outcome_of(steps)
    if tone != "good":
        file.add_paragraph(Paragraph(f"Not every line ran ({outcome}). The commands at the end say why."))
    notes = list(dict.fromkeys(note for step in steps for note in step.notes))
    warnings = [note for note in notes if note.startswith("warning:")]
    for warning in warnings:
        file.add_note(warning.replace("warning", "Warning", 1))
    if count := len(notes) - len(warnings):
        file.add_note(f"This run gave {count} {plural('note', count)}: see Commands, at the end.")


def _add(file: WordFile, exhibit: Exhibit, step: JournalEntry) -> None:
    if isinstance(exhibit, ResultTable):
        file.add_table(cut_short(exhibit, _LONGEST_TABLE, "a table written as .xlsx or .csv has them all"))
    elif isinstance(exhibit, Paragraph):
        file.add_paragraph(exhibit)
    elif png := painted(exhibit.picture, "png", step, _FIGURE_PIXELS):
        file.add_figure(png, exhibit.caption)


def _add_commands(file: WordFile, journal: Journal) -> None:
    file.add_heading("Commands", 1)
    for step in journal.steps:
        label = state_of(step)[1]
        command = f". {step.command.expandtabs()}" * bool(step.command) + f"  [{label}]" * bool(label)
        file.add_listing(command, "" if step.is_told_by_documents else "".join(step.output).strip("\n"))
        for remark in remarks_of(step):
            file.add_note(remark)
    for note in journal.loose_notes:
        file.add_note(note)
