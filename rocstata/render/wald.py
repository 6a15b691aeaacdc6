"""The output of `test`."""

from collections.abc import Sequence

from rocstata.core.arrays import Floats
from rocstata.render.numbers import formatted, plain
from rocstata.results.wald import LinearTest


def linear_test_lines(test: LinearTest) -> list[str]:
    constraints = [
        f" ({number:2})  {_sum_of_terms(test.names, contrast)} = {plain(constant)}"
        for number, (contrast, constant) in enumerate(zip(test.contrasts, test.constants, strict=True), 1)
    ]
    results = test.r.scalars
    return [
        "",
        *constraints,
        *(f"       Constraint {number} dropped" for number in test.dropped),
        "",
        f"           chi2({test.wald.df:3}) ={formatted(results['chi2'], '%8.2f')}",
        f"         Prob > chi2 ={formatted(results['p'], '%10.4f')}",
    ]


def _sum_of_terms(names: Sequence[str], multipliers: Floats) -> str:
    parts = []
    for name, multiplier in zip(names, multipliers, strict=True):
        if multiplier:
            equation, _, term = name.rpartition(":")
            factor = "" if abs(multiplier) == 1 else f"{plain(abs(multiplier))}*"
            parts.append(
                f"{'-' if multiplier < 0 else '+'} {factor}{f'[{equation}]' if equation else ''}{term}"
            )
    return " ".join(parts).removeprefix("+ ") or "0"
