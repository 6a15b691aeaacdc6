"""The lists that the pages keep by hand, held against the tables in the code."""

import re

from rocstata.graphs.options.legend import LEGEND_RULES
from rocstata.graphs.options.plots import PLOT_RULES
from rocstata.graphs.options.twoway import GRAPH_RULES
from rocstata.graphs.plot_types.table import PLOT_TYPES
from rocstata.syntax import diagrams
from tests.running import ROOT

# Older names of options that the page gives under their present ones.
OLDER_NAMES = {
    "symbol",
    "clcolor",
    "clwidth",
    "clpattern",
    "bcolor",
    "bfcolor",
    "blcolor",
    "blwidth",
    "blpattern",
}


def rows(page, header):
    """The cells of the table that has this header, each as the first words of its pieces of code."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    lines = text[text.index(header) :].split("\n\n")[0].splitlines()[2:]
    return [
        [
            {re.match(r"\w*", code)[0] for code in re.findall("`(.+?)`", cell)}
            for cell in line.split("|")[1:-1]
        ]
        for line in lines
    ]


def column(table, place):
    return set().union(*(row[place] for row in table))


def names(rules):
    return {rule.option.name for rule in rules}


def test_the_plot_types():
    listed = column(rows("reference/graph-options.md", "| plot | draws |"), 0) - {"y", "y1"}
    assert listed == {each.spelling.lower() for each in PLOT_TYPES}


def test_the_options_of_a_graph():
    table = rows("reference/graph-options.md", "| option | takes |")
    assert column(table, 0) - {"addplot"} == names(GRAPH_RULES)
    assert next(row[1] for row in table if row[0] == {"legend"}) == names(LEGEND_RULES)


def test_the_options_of_a_plot():
    assert (
        names(PLOT_RULES) - column(rows("reference/graph-options.md", "| for | options |"), 1) == OLDER_NAMES
    )


def test_the_elements_of_syntax():
    table = rows("reference/programming.md", "| element | modifiers |")
    weights = {each.lower().removesuffix("s") for each in diagrams._WEIGHTS}
    assert column(table, 0) == {*diagrams._LISTS, *weights, "if", "in", "using", ""}
    assert {each.lower() for each in diagrams._OPTION_KINDS} - set(diagrams._LISTS) <= table[-1][1]
