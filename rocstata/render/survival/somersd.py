"""The output of `somersd`."""

import numpy as np

from rocstata.render.models.coefficient_table import Clusters, coefficient_table
from rocstata.render.numbers import formatted
from rocstata.render.text import abbreviated
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.somersd import TRANSFORMATIONS, SomersFit


def somersd_lines(fit: SomersFit, shown: Coefficients, style: Style) -> list[str]:
    scale = TRANSFORMATIONS[fit.transformation]
    lines = [
        f"Somers' D with variable: {fit.reference}",
        f"Transformation: {scale.label}",
        f"Valid observations: {fit.size:.0f}",
        *[f"Number of clusters: {fit.units:.0f}"] * bool(fit.cluster),
        *[f"Degrees of freedom: {fit.units - 1:.0f}"] * fit.uses_t,
        "",
        f"Symmetric {shown.level:g}% CI{scale.interval_for}",
    ]
    clusters = Clusters(int(fit.units), fit.cluster) if fit.cluster else None
    lines += coefficient_table(
        shown, style, stub_title=fit.reference, variance_title="Jackknife", clusters=clusters
    )
    if fit.transformation == "z":
        lines += ["", f"Asymmetric {shown.level:g}% CI for untransformed Somers' D"]
        lines.append(f"{'Somers_D':>24}{'Minimum':>12}{'Maximum':>12}")
        for name, row in zip(fit.names, np.tanh([shown.estimates, *shown.limits]).T, strict=True):
            lines.append(
                f"{abbreviated(name, 12):>12}" + "".join(f"  {formatted(each, '%10.0g')}" for each in row)
            )
    return lines
