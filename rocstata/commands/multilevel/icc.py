"""`estat icc`: the intraclass correlations of the last multilevel model."""

from rocstata.commands.models.predict import check_estat
from rocstata.commands.multilevel.random_intercepts import last_multilevel_fit
from rocstata.core.multilevel.effects import intraclass_correlations
from rocstata.render.multilevel.tables import correlation_table
from rocstata.results.multilevel import group_names
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    check_estat(call, context)
    (model, variances), level = last_multilevel_fit(context), context.level(call)
    names, figures = group_names(model.specification), intraclass_correlations(*variances, level)
    titles = ["|".join(reversed(names[: depth + 1])) for depth in range(len(names))]
    is_residual = bool(model.specification.terms)
    context.console.show(correlation_table(titles, figures, level, context.style, is_residual=is_residual))
    r = Stored({"level": level})
    # Stata numbers the levels from the rows, which are level 1.
    for number, (icc, error, *limits) in enumerate(figures[::-1].tolist(), 2):
        r.scalars.update({f"icc{number}": icc, f"se{number}": error})
        r.matrices[f"ci{number}"] = Matrix.of(limits, columns=["ll", "ul"])
    context.store_returned(call, r, Matrix.of(figures, titles, ["icc", "se", "lb", "ub"]))
