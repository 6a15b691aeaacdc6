"""What the `bootstrap` prefix leaves as the last fit, and its e()."""

from dataclasses import dataclass
from typing import TypeVar

from rocstata.results.bootstrap import BOOTSTRAP_VERSION, Bootstrapped
from rocstata.results.model import FittedModel
from rocstata.results.pepe import BootstrapResults
from rocstata.results.postestimation import Postestimation, Refit
from rocstata.results.ratios import Ratio
from rocstata.results.stored import Stored, without_empty

Value = TypeVar("Value")

# The command's own results that the bootstrap's covariance and z tests make untrue.
_OUTDATED = ("df_r", "F", "chi2", "p", "N_clust", "chi2type", "clustvar")


@dataclass(frozen=True)
class BootstrapFit(Refit):
    """The result of the `bootstrap` prefix.

    `model` is the fit whose coefficients were bootstrapped, if it is one that `predict` and `lroc` can follow. It
    has the bootstrap's covariance. `ratio` is what its command showed in place of coefficients, if anything.
    """

    estimates: Bootstrapped
    model: FittedModel | None = None
    ratio: Ratio | None = None

    @property
    def postestimation(self) -> Postestimation:
        own = self.model.postestimation if self.model else Postestimation()
        return Postestimation("bootstrap", own.predict, ("bootstrap", *own.estat))

    def stored(self, posted: Stored, described: dict[str, str]) -> Stored:
        """The bootstrap's e().

        `posted` is the command's own e() if its coefficients were bootstrapped, and else empty.
        """
        estimates, caption = self.estimates, self.estimates.caption
        e = BootstrapResults(estimates, posted.macros.get("cmd", "bootstrap")).e
        expressions = [column.expression for column in caption.columns if not column.is_term]
        scalars = _without_outdated(posted.scalars) | e.scalars
        scalars |= {
            "k_eq": len({name.rpartition(":")[0] for name in estimates.names}),
            "k_exp": len(expressions),
            "bs_version": BOOTSTRAP_VERSION,
        }
        macros = _without_outdated(posted.macros) | e.macros | described
        macros |= {
            "command": caption.command,
            "title": caption.title,
            "clustvar": " ".join(estimates.resampled.cluster_names),
            **{f"exp{number}": text for number, text in enumerate(expressions, 1)},
        }
        if estimates.summary.method.ties:
            macros["ties"] = "ties"
        if estimates.summary.method.mse:
            macros |= {"mse": "mse", "vcetype": "Bstrap *"}
        if test := estimates.model_test:
            scalars |= {"df_m": test.df, "chi2": test.chi2, "p": test.p}
            macros["chi2type"] = "Wald"
        return Stored(scalars, without_empty(macros), posted.matrices | e.matrices, has_sample=True)


def _without_outdated(results: dict[str, Value]) -> dict[str, Value]:
    return {name: value for name, value in results.items() if name not in _OUTDATED}
