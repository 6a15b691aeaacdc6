"""The syntax of the commands that work on graphs in memory."""

import re

from rocstata.commands.common.options import (
    REPLACE_FILE,
    graph_option,
)
from rocstata.syntax.arguments import FILENAME, INTEGER, checked, choice, text_named
from rocstata.syntax.grammar import Conduct, Drawing, Grammar, InLogs, InShell
from rocstata.syntax.options import Option

STATA_ONLY_FORMATS = ("emf", "wmf", "gph", "ps", "gif", "pict")
# What width() and height() hold when given in inches or other units, as for a PDF or an SVG.
LENGTH = "length"
_LENGTH = re.compile(r"[0-9]*\.[0-9]+|[0-9.]+(?:in|cm|pt|px)")
_MOST_PIXELS = 16_000
_FORMAT = choice(
    *("png", "pdf", "svg", "eps", "tif", "tiff", "jpg", "jpeg", *STATA_ONLY_FORMATS),
    invalid="as({}) not allowed; use png, pdf, svg, eps, tif or jpg",
)._replace(placeholder="png|pdf|svg|eps|tif|jpg")
_QUALITY = checked(INTEGER, lambda quality: 0 <= quality <= 100, "quality() must be between 0 and 100")
_NOT_APPLIED = """
    fontface fontfacesans fontfaceserif fontfacemono fontfacesymbol fontdir logo PREview mag ORientation cmyk
    bgfill ignorefont baselineshift nbsp clipstroke scalestrokewidth PAGESize pageheight pagewidth TMargin LMargin
"""


def pixels_wanted(side: str) -> str:
    return f"{side}() must be an integer between 1 and {_MOST_PIXELS:,}"


def _pixels(side: str) -> Option:
    count = checked(INTEGER, lambda pixels: 1 <= pixels <= _MOST_PIXELS, pixels_wanted(side))
    argument = count._replace(
        read=lambda text: LENGTH if _LENGTH.fullmatch(text.strip()) else count.read(text)
    )
    return Option(
        side.capitalize(), f"{side} of a PNG, TIFF or JPEG in pixels; 300 an inch by default", argument
    )


def _without_effect(spelling: str) -> Option:
    return Option(spelling, "accepted with a warning, and not applied", text_named("text"))


GRAMMARS = (
    Grammar(
        "GRaph export",
        "graph.subcommands:export",
        "Write a graph as PNG, PDF, SVG, EPS, TIFF or JPEG.",
        usage=("graph export filename [, options]",),
        in_shell=InShell(writes_file=True),
        options=(
            REPLACE_FILE,
            Option("as", "the format, if not that of the file's extension", _FORMAT),
            Option("name", "the graph to write; the last by default", FILENAME._replace(placeholder="name")),
            _pixels("width"),
            _pixels("height"),
            Option("Quality", "quality of a JPEG, from 0 to 100; 90 by default", _QUALITY),
            *map(_without_effect, _NOT_APPLIED.split()),
        ),
        examples=(
            "roctab examples/study.dta d y1, graph --then 'graph export roc.png, width(1500) replace'",
        ),
        in_logs=InLogs(manages="graphs"),
        conduct=Conduct(writes="file:<first>", reports=False),
    ),
    Grammar(
        "GRaph combine",
        "graph.subcommands:combine",
        "Put named graphs side by side.",
        usage=("graph combine name [name ...] [, options graph_options]",),
        options=(
            graph_option("Rows", "number of rows", "#"),
            graph_option("Cols", "number of columns", "#"),
            graph_option("COLFirst", "fill the columns first", None),
            graph_option("XCOMmon", "give the x axes one range", None),
            graph_option("YCOMmon", "give the y axes one range", None),
        ),
        examples=(
            "roctab examples/study.dta 'd y1, graph name(a) nodraw' --then 'roctab d y2, graph name(b) nodraw'"
            " --then 'graph combine a b' --graph both.png",
        ),
        drawing=Drawing(),
        in_logs=InLogs(manages="graphs"),
        conduct=Conduct(writes="graph", reports=False),
    ),
    Grammar(
        "GRaph DIsplay",
        "graph.subcommands:display",
        "Make a named graph the last one.",
        usage=("graph display [name] [, options]",),
        options=(
            graph_option("XSIZe", "new width in inches", "#"),
            graph_option("YSIZe", "new height in inches", "#"),
            graph_option("scale", "enlarge text, markers and lines by this factor", "#"),
            graph_option("SCHeme", "new scheme", "scheme"),
        ),
        drawing=Drawing(),
        in_logs=InLogs(manages="graphs"),
        conduct=Conduct(writes="graph graph:<first>", reports=False),
    ),
    Grammar(
        "GRaph save",
        "graph.subcommands:save",
        "Write a graph, as saving() does.",
        usage=("graph save [name] filename [, replace]",),
        options=(REPLACE_FILE, Option("asis", "keep the graph's look, as every picture does")),
        in_logs=InLogs(manages="graphs"),
        conduct=Conduct(writes="file:<last>", reports=False),
    ),
    Grammar(
        "GRaph drop",
        "graph.subcommands:drop",
        "Forget named graphs.",
        usage=("graph drop name [name ...]", "graph drop _all"),
        in_logs=InLogs(manages="graphs"),
        conduct=Conduct(writes="graph:<body>", reports=False),
    ),
)
