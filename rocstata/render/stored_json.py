"""Stored results as JSON."""

import json
import math

from rocstata.results.stored import Analysis, Stored

FORMAT_VERSION = 1
JSON_OPENING = f'{{\n  "format": {FORMAT_VERSION},\n  "results": ['
_LARGEST_EXACT_INTEGER = 2**53


def json_entry(analysis: Analysis, is_first: bool) -> str:
    """One element of "results", so that a long run can write each as it comes."""
    entry = {"command": analysis.command, "r": _stored(analysis.r), "e": _stored(analysis.e)}
    text = "\n" + json.dumps(entry, indent=2, allow_nan=False)
    return ("" if is_first else ",") + text.replace("\n", "\n    ")


def json_closing(entry_count: int) -> str:
    return "\n  ]\n}\n" if entry_count else "]\n}\n"


def _stored(stored: Stored) -> dict[str, object]:
    matrices = {
        name: {
            "rows": matrix.rows,
            "columns": matrix.columns,
            "values": [[_number(value) for value in row] for row in matrix.values.tolist()],
        }
        for name, matrix in stored.matrices.items()
    }
    return {**{name: _number(value) for name, value in stored.scalars.items()}, **stored.macros, **matrices}


def _number(value: float) -> float | int | None:
    if not math.isfinite(value):
        return None
    return int(value) if value == int(value) and abs(value) < _LARGEST_EXACT_INTEGER else float(value)
