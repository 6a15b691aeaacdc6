"""Stored results as JSON."""

import json
import math
from collections.abc import Iterable

from rocstata.results.stored import Analysis, Stored

FORMAT_VERSION = 1
_LARGEST_EXACT_INTEGER = 2**53


def results_json(analyses: Iterable[Analysis]) -> str:
    results = [{"command": each.command, "r": _stored(each.r), "e": _stored(each.e)} for each in analyses]
    return json.dumps({"format": FORMAT_VERSION, "results": results}, indent=2, allow_nan=False) + "\n"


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
