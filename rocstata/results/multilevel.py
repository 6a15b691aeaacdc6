"""What a fitted logit with random intercepts holds beyond any model: its groups and their variances."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.multilevel.effects import intraclass_correlations
from rocstata.core.multilevel.nesting import Grouping
from rocstata.results.model import FittedModel, Specification
from rocstata.results.stored import Matrix, Stored

# Stata's names for the number of a level's groups, and for their least, mean and greatest size.
_GROUP_FIGURES = ("N_g", "g_min", "g_avg", "g_max")
_COMPARISON = ("ll_c", "chi2_c", "df_c", "p_c")
_FIRST_RELEASE_WITH_FREE_PARAMETERS = 15


class Variances(NamedTuple):
    """The variance of each level's intercepts, from the top, and the covariance of those estimates."""

    values: Floats
    covariance: Floats

    @classmethod
    def of(
        cls, model: FittedModel, variance: Callable[[Floats], Floats], slope: Callable[[Floats], Floats]
    ) -> "Variances":
        """The variances of a fitted model. `variance` turns its parameters into them, and `slope` is its derivative."""
        own = slice(len(model.terms), None)
        slopes = slope(model.estimates[own])
        return cls(
            variance(model.estimates[own]), model.covariance.matrix[own, own] * np.outer(slopes, slopes)
        )

    @property
    def deviations(self) -> Floats:
        return np.sqrt(self.values)


class GroupSizes(NamedTuple):
    """One level's variable, the number of its groups, and their sizes in rows."""

    name: str
    groups: float
    least: float
    mean: float
    greatest: float


def group_names(asked: Specification) -> list[str]:
    """The variables of the levels, from the top."""
    return [name for role, name in asked.columns.items() if role.startswith("group")]


def level_titles(names: Sequence[str]) -> list[str]:
    """The levels' titles, each of which names the levels above it: `school`, `school>class`."""
    return [">".join(names[: depth + 1]) for depth in range(len(names))]


def points_of(model: FittedModel) -> int:
    return int(model.specification.choices["points"])


def free_parameter(name: str, version: int) -> str:
    """The name in e(b) of a parameter that belongs to no equation. Older releases made it an equation's constant."""
    return f"/:{name}" if version >= _FIRST_RELEASE_WITH_FREE_PARAMETERS else f"{name}:_cons"


def group_figures(groupings: Sequence[Grouping], frequencies: Floats | None) -> dict[str, float]:
    """The number and sizes of each level's groups, as entries of `FittedModel.figures` for `group_sizes` to read."""
    figures: dict[str, float] = {}
    for depth, grouping in enumerate(groupings):
        sizes = np.bincount(grouping.codes, frequencies)
        values = len(sizes), sizes.min(), sizes.mean(), sizes.max()
        figures |= {
            f"{name}{depth}": float(value) for name, value in zip(_GROUP_FIGURES, values, strict=True)
        }
    return figures


def group_sizes(model: FittedModel) -> list[GroupSizes]:
    return [
        GroupSizes(name, *(model.figures[f"{figure}{depth}"] for figure in _GROUP_FIGURES))
        for depth, name in enumerate(group_names(model.specification))
    ]


def has_comparison(model: FittedModel) -> bool:
    """Whether the fit is tested against the plain logit.

    With a robust variance, a likelihood-ratio test is not valid.
    """
    return not model.specification.robust and "nolrtest" not in model.specification.choices


def multilevel_results(model: FittedModel, usual: Stored) -> Stored:
    """e() after melogit and meqrlogit, where each figure of the groups is a matrix with a column for each level."""
    names, sizes = group_names(model.specification), np.array([each[1:] for each in group_sizes(model)])
    matrices = {name: Matrix.of(sizes[:, place]) for place, name in enumerate(_GROUP_FIGURES)}
    scalars = _own_scalars(model, usual) | {"k_f": len(model.terms), "k_r": len(names)}
    macros = {"ivars": " ".join(names), "n_quad": str(points_of(model)), "model": "logistic"}
    return Stored(scalars, macros | usual.macros, usual.matrices | matrices, True)


def panel_results(model: FittedModel, usual: Stored, variances: Variances) -> Stored:
    """e() after xtlogit."""
    (sizes,) = group_sizes(model)
    scalars = _own_scalars(model, usual) | dict(zip(_GROUP_FIGURES, sizes[1:], strict=True))
    scalars |= {
        "n_quad": points_of(model),
        "sigma_u": float(variances.deviations[0]),
        "rho": float(intraclass_correlations(*variances, 95)[0, 0]),
    }
    macros = {"ivar": sizes.name, "model": "re", "distrib": "Gaussian", "intmethod": "mvaghermite"}
    return Stored(scalars, macros | usual.macros, usual.matrices, True)


def _own_scalars(model: FittedModel, usual: Stored) -> dict[str, float]:
    dropped = _GROUP_FIGURES if has_comparison(model) else _GROUP_FIGURES + _COMPARISON
    return {name: value for name, value in usual.scalars.items() if not name.startswith(dropped)}
