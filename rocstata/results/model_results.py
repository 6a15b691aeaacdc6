"""The e() of a fitted model."""

from collections.abc import Mapping

from rocstata.results.model import FittedModel
from rocstata.results.stored import Matrix, Stored, without_empty


def likelihood_scalars(model: FittedModel) -> dict[str, float | None]:
    """The scalars that Stata stores after maximum likelihood, in its order, with the model's own among them."""
    return {
        "rank": model.covariance.rank,
        "N": model.size,
        "ic": model.iteration_count,
        "k": len(model.estimates),
        "k_eq": 1 + len(model.specification.parameters),
        "k_dv": 1,
        "converged": int(model.converged),
        "rc": 0 if model.converged else 430,
        "N_clust": model.covariance.cluster_count or None,
        "ll": model.log_likelihood,
        "k_eq_model": 1,
        "ll_0": model.null_log_likelihood,
        "df_m": model.model_test.df,
        "chi2": model.model_test.chi2,
        "p": model.model_test.p,
        **model.figures,
        "r2_p": model.pseudo_r2,
    }


def stored_results(
    model: FittedModel,
    scalars: Mapping[str, float | None],
    title: str,
    usual_vce: str,
    own_macros: Mapping[str, str],
) -> Stored:
    """A model's e(). A scalar that is None is left out, and `own_macros` may replace a usual one, such as `cmd`."""
    asked, covariance = model.specification, model.covariance
    macros = {
        "stepwise": "stepwise" if asked.selection else "",
        "cmdline": asked.command_line,
        "cmd": asked.command,
        "predict": model.postestimation.predict,
        "title": title,
        "chi2type": model.test_name if "chi2" in scalars else "",
        "vce": covariance.vce or usual_vce,
        "vcetype": covariance.title,
        "clustvar": asked.cluster,
        "wtype": asked.weight_kind,
        "wexp": f"= {asked.weight.text}" if asked.weight else "",
        "offset": asked.offset.name if asked.offset else "",
        **own_macros,
        "depvar": asked.outcome,
        "properties": "b V",
    }
    matrices = {
        "b": Matrix(model.estimates[None], ("y1",), model.names),
        "V": Matrix(covariance.matrix, model.names, model.names),
    }
    present = {name: value for name, value in scalars.items() if value is not None}
    return Stored(present, without_empty(macros), matrices, True)
