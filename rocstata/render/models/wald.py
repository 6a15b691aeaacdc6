"""The output of `test` and `testparm`, and the constraint of `lincom`."""

from collections.abc import Sequence

from rocstata.core.arrays import Floats
from rocstata.render.numbers import formatted, plain
from rocstata.results.wald import LinearTest


def constraint_lines(names: Sequence[str], contrasts: Floats, constants: Floats) -> list[str]:
    return [
        f" ({number:2})  {_sum_of_terms(names, contrast)} = {plain(constant)}"
        for number, (contrast, constant) in enumerate(zip(contrasts, constants, strict=True), 1)
    ]


def linear_test_lines(test: LinearTest) -> list[str]:
    if test.residual_df is None:
        letter, statistic = "chi2", f"chi2({test.wald.df:3})"
    else:
        letter, statistic = "F", f"F({test.wald.df:3},{test.r.scalars['df_r']:6.0f})"
    return [
        *(["", f"{test.adjustment} Wald test"] if test.adjustment else []),
        "",
        *constraint_lines(test.names, test.contrasts, test.constants),
        *(f"       Constraint {number} dropped" for number in test.dropped),
        "",
        f"{statistic:>20} ={formatted(test.r.scalars[letter], '%8.2f')}",
        f"{f'Prob > {letter}':>20} ={formatted(test.r.scalars['p'], '%10.4f')}",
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
