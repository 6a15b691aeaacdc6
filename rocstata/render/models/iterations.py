"""The iteration log of a maximum-likelihood fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.models.maximizer import Iteration
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated
from rocstata.render.wording import Style


class LogOptions(NamedTuple):
    """Whether the iteration log is shown, and which details each iteration gets."""

    shown: bool = True
    coefficients: bool = False
    gradient: bool = False
    hessian: bool = False
    steps: bool = False
    tolerances: bool = False


def iteration_log(
    iterations: Sequence[Iteration],
    names: Sequence[str],
    options: LogOptions,
    style: Style,
    likelihood: str = "likelihood",
) -> list[str]:
    """Stata's line for each iteration. The details that options add below it are in a layout of our own."""
    lines = []
    for iteration in iterations if options.shown else ():
        gap = " " * max(4 - len(str(iteration.number)), 1)
        start = style.wording.iteration.format(number=iteration.number, gap=gap, likelihood=likelihood)
        remark = "" if iteration.concave else "(not concave)"
        lines.append(f"{start}{formatted(iteration.log_likelihood, '%10.0g')}  {remark}")
        lines += _details(iteration, names, options)
    return lines


def _details(iteration: Iteration, names: Sequence[str], options: LogOptions) -> list[str]:
    lines = []
    if options.steps:
        lines += [
            f"    step of length {plain(length)}: log likelihood = {plain(value, '%10.0g')}"
            for length, value in iteration.trials
        ]
    if options.tolerances:
        lines.append(
            f"    tolerance = {plain(iteration.coefficient_change)}"
            f"  ltolerance = {plain(iteration.likelihood_change)}"
            f"  nrtolerance = {plain(iteration.scaled_gradient)}"
        )
    if options.coefficients:
        lines += _by_parameter("Coefficient vector:", names, iteration.theta[:, None])
    if options.gradient:
        title = f"Gradient vector (length = {plain(float(np.linalg.norm(iteration.gradient)))}):"
        lines += _by_parameter(title, names, iteration.gradient[:, None])
    if options.hessian:
        lines += _by_parameter("Negative Hessian matrix:", names, -iteration.hessian)
    return lines


def _by_parameter(title: str, names: Sequence[str], values: Floats) -> list[str]:
    rows = (
        f"{abbreviated(name, 24):>28}" + "".join(f"  {formatted(value, '%9.0g')}" for value in row)
        for name, row in zip(names, values, strict=True)
    )
    return [f"    {title}", *rows]


def penalized_log(iterations: Sequence[Iteration], style: Style) -> list[str]:
    """The log of firthlogit, which repeats its starting value twice before iteration 0."""
    lines = [
        line.replace("log ", "penalized log ").replace("Log ", "Penalized log ")
        for line in iteration_log(iterations, (), LogOptions(), style)
    ]
    has_capitals, start = "Penalized" in lines[0], "Iteration 0:"
    value = lines[0].removeprefix(start).removesuffix("(not concave)").rstrip()
    titles = ("Initial:", "Rescale:") if has_capitals else ("initial:", "rescale:")
    return [*(title.ljust(len(start)) + value for title in titles), *lines]
