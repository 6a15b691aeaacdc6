"""Evaluating a function both ways that the product does: on whole columns, and on single values."""

import numpy as np

from rocstata.data.evaluate import evaluate_once
from rocstata.data.missing import MISSING
from rocstata.syntax.expressions import parse_expression
from tests.running import Lab, dataset


def results(function, rows):
    """The function's value for each row of arguments, with NaN for missing."""
    columns = {f"a{place}": list(column) for place, column in enumerate(zip(*rows, strict=True))}
    lab = Lab(dataset(**columns))
    singly = [
        evaluate_once(
            parse_expression(f"{function}({', '.join(f'{name}[{row}]' for name in columns)})"), lab.context
        )
        for row in range(1, len(rows) + 1)
    ]
    storage = "" if isinstance(singly[0], str) else "double"
    lab(f"generate {storage} result = {function}({', '.join(columns)})")
    assert lab.context.data["result"].values.tolist() == singly
    return [np.nan if value == MISSING else value for value in singly]
