"""The report on a terminal. Everything from the log goes to rich as Text, so none of it is read as markup."""

import re

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rocstata.render.printable import printable
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.differences import marked_pieces, paired_lines
from rocstata.verify.findings import Standard, Verification
from rocstata.verify.report import headline, opening, summary

_STYLES = {
    Verdict.IDENTICAL: "green",
    Verdict.LAYOUT: "cyan",
    Verdict.LAST_DIGIT: "bold yellow",
    Verdict.DIFFERENT: "bold red",
    Verdict.NOT_CHECKED: "magenta",
    Verdict.NO_RESULT: "dim",
}
_MARKED = "bold reverse"
_FRAME_WIDTH = 7


def show_report(name: str, verification: Verification, standard: Standard, console: Console) -> None:
    console.print(_text(opening(name, verification)))
    for finding in verification.findings:
        place, verdict, command = headline(finding, standard)
        console.print(Text.assemble(place, (verdict, _STYLES[finding.verdict]), _text(command)))
        for note in finding.notes:
            console.print(_text(f"    {note}"))
        if finding.comparison and finding.shows_difference:
            console.print(_table(name, finding.comparison, console.width))
    passes = verification.passes(standard)
    console.print(_text(summary(verification, standard), "bold green" if passes else "bold red"))


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def _table(name: str, comparison: Comparison, width: int) -> Table:
    """The two outputs side by side. If numbers differ and they do not fit, their blanks and rules are shortened."""
    pairs = list(paired_lines(comparison.logged, comparison.ours))
    widest = max((len(line) for pair in pairs for line in pair), default=0)
    if comparison.gaps and 2 * widest + _FRAME_WIDTH > width:
        pairs = [(_squeezed(logged), _squeezed(ours)) for logged, ours in pairs]
    table = Table(box=box.SQUARE)
    for title in (name, "rocstata"):
        table.add_column(_text(title), overflow="fold")
    for logged, ours in pairs:
        table.add_row(*_marked(printable(logged), printable(ours)))
    return table


def _squeezed(line: str) -> str:
    return re.sub(r"-{5,}", "-----", " ".join(line.split()))


def _marked(logged: str, ours: str) -> list[Text]:
    style = "dim" if logged == ours else ""
    return [
        Text.assemble(*((piece, _MARKED * differs) for piece, differs in line), style=style)
        for line in marked_pieces(logged, ours)
    ]
