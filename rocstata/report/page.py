"""The frame of a report's web page."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rocstata import __version__
from rocstata.render.documents.html import Html, element, table_style

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
_MOST_LINKS = 30


def badge(text: str, tone: str) -> Html:
    """A label in the colour of its tone: good, warning, bad or plain."""
    return element("span", text, kind=f"badge {tone}")


def section(place: int, command: str, number: int | None, tone: str, label: str, *body: str) -> Html:
    """A command, with its line's number and a label if it has them, over what came of it."""
    typed = element("code", command.expandtabs().rstrip())
    where = element("span", f"line {number}", kind="line") if number else ""
    heading = element("h2", typed, badge(label, tone) if label else "", where) if command else ""
    return element("section", heading, *body, kind=tone, id=f"step-{place}")


def output_block(text: str) -> str:
    """A command's output. It can take the focus, so that a wide table can be scrolled from the keyboard."""
    return element("pre", text.strip("\n"), tabindex="0") if text.strip() else ""


def notes_list(notes: Iterable[str]) -> str:
    items = [element("li", note) for note in notes]
    return element("ul", *items, kind="notes") if items else ""


def attention_list(items: Sequence[tuple[int, str, str, str]]) -> str:
    """Links to the sections that went wrong. Each item is a section's place, command, tone and label."""
    links = [
        element("li", badge(label, tone), element("a", " ".join(command.split()), href=f"#step-{place}"))
        for place, command, tone, label in items[:_MOST_LINKS]
    ]
    if len(items) > _MOST_LINKS:
        links.append(element("li", f"and {len(items) - _MOST_LINKS} more"))
    return element("nav", element("ul", *links)) if links else ""


def page(title: str, subtitle: str, overview: Iterable[str], sections: Iterable[Html]) -> Iterator[bytes]:
    """The file in pieces. It holds no date, so that the same run gives the same bytes."""
    style = (Path(__file__).parent / "style.css").read_text(encoding="utf-8")
    header = element(
        "header",
        element("h1", title),
        element("p", f"rocstata {__version__}, {subtitle}", kind="subtitle"),
        *overview,
    )
    yield f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
{element("title", title)}
<style>
{style}{table_style()}</style>
</head>
<body>
{header}
<main>
""".encode()
    yield from (f"{each}\n".encode() for each in sections)
    yield b"</main>\n</body>\n</html>\n"
