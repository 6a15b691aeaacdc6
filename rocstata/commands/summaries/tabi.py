"""`tabi`: a two-way table from typed counts."""

import numpy as np

from rocstata import limits
from rocstata.commands.summaries.tabulate import show_two_way, tests_of_association
from rocstata.core.arrays import Floats
from rocstata.errors import StataError
from rocstata.render.summaries import frequencies
from rocstata.render.summaries.frequencies import Margin
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_LARGEST_COUNT = 10**9


def run(call: Call, context: Context) -> None:
    counts = _typed_counts(call.body)
    limits.TABLE_ROWS.check(counts.shape[0])
    limits.TABLE_COLUMNS.check(counts.shape[1])
    if not list(call.options):
        call = call._replace(options=Options({"exact" if counts.shape == (2, 2) else "chi2": True}))
    # As in a table of data, a row or column that holds nobody is left out.
    rows, columns = np.flatnonzero(counts.any(axis=1)), np.flatnonzero(counts.any(axis=0))
    if not len(rows):
        context.r = Stored(dict.fromkeys(["N", "r", "c"], 0.0))
        context.console.show(["no observations"])
        return
    counts = counts[np.ix_(rows, columns)]
    tests = tests_of_association(counts, call.options)
    context.r = Stored({"N": float(counts.sum()), "r": float(len(rows)), "c": float(len(columns)), **tests})
    if not context.console.quiet:
        margins = Margin("row", list(map(str, rows + 1))), Margin("col", list(map(str, columns + 1)))
        show_two_way(counts, margins, tests, frequencies.COUNT_FORMAT, call, context)


def _typed_counts(text: str) -> Floats:
    rows = [[_typed_count(word) for word in row.split()] for row in text.split("\\")]
    hint = "write the counts row by row, as in tabi 30 18 \\ 38 14"
    if len(rows) < 2 or len(rows[0]) < 2:
        raise StataError("too few rows or columns", 198, hint)
    if any(len(row) != len(rows[0]) for row in rows):
        raise StataError("the rows differ in length", 198, hint)
    return np.array(rows, dtype=np.float64)


def _typed_count(word: str) -> int:
    try:
        count = parse_integer(word)
    except ValueError:
        raise StataError(f"'{word}' found where integer expected", 7) from None
    if not 0 <= count <= _LARGEST_COUNT:
        raise StataError(f"counts must be between 0 and {_LARGEST_COUNT:,}", 411)
    return count
