"""The output of `estimates dir`, and the banner of `estimates replay`."""

from collections.abc import Mapping

from rocstata.render.text import abbreviated
from rocstata.render.wording import Style
from rocstata.results.postestimation import StoredFit


def directory_lines(stored: Mapping[str, StoredFit], style: Style) -> list[str]:
    def line(name: str, command: str, outcome: str, parameters: object, title: str) -> str:
        cells = f"{abbreviated(command, 12):<13}{abbreviated(outcome, 12):<12}{parameters:>5}  {title}"
        return f"{abbreviated(name, 12):>12} | {cells}"

    rows = []
    for name, (_, e, title, _) in stored.items():
        outcomes = e.macros.get("depvar", "").split()
        outcome = outcomes[0] if len(outcomes) == 1 else "mult. depvar" if outcomes else "no depvar"
        parameters = len(e.matrices["b"].columns) if "b" in e.matrices else 0
        rows.append(line(name, e.macros.get("cmd", ""), outcome, parameters, title))
    if not rows:
        return []
    titles = line("name", "command", "depvar", "npar", "title ")
    width = min(max(len(row) for row in (titles, *rows)), style.linesize)
    return ["", "-" * width, titles, f"{'-' * 13}+".ljust(width, "-"), *rows, "-" * width]


def replay_banner(name: str, title: str, style: Style) -> list[str]:
    heading = "active results" if name == "." else f"Model {name}"
    return ["", "-" * style.linesize, f"{heading} ({title})" if title else heading, "-" * style.linesize]
