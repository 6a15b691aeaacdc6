"""`estat gof` after a binary model that was fitted under `svy:`."""

from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.fitted_rows import fitted_rows
from rocstata.commands.models.predict import estat_error
from rocstata.core.models.survey_fit import mean_residual_test
from rocstata.errors import StataError
from rocstata.render.survey import survey_fit_lines
from rocstata.results.model import FittedModel
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, Subpopulation
from rocstata.syntax.expressions import parse_expression

_USUAL_GROUPS = 10


def run(call: Call, context: Context) -> None:
    model = context.last_fit(FittedModel)
    if model.covariance.survey is None or "gof" not in model.postestimation.estat:
        raise estat_error(context, "gof")
    if model.covariance.survey.members is not None:
        raise StataError("estat gof is not allowed after subpopulation estimations")
    estimator, asked = estimator_of(model), model.specification
    if not ("all" in call.options or call.condition or call.rows):
        call = call._replace(condition=parse_expression("e(sample)"))
    rows = fitted_rows(
        call._replace(survey=Subpopulation()), model.terms, context, asked.offset, [asked.outcome]
    )
    rows = rows.only(rows.undecided(model.separations))
    if not rows.sample.size:
        raise StataError("no observations", 2000)
    design, risks = rows.sample.design, estimator.risks(rows.linear_index(model.index_coefficients), asked)
    assert design is not None and risks is not None
    groups = call.options.get("group", min(_USUAL_GROUPS, design.degrees_of_freedom))
    if not 2 <= groups <= design.degrees_of_freedom + 1:
        hint = f"the design has {design.degrees_of_freedom}, and the test needs one fewer than it has groups"
        raise StataError("not enough degrees of freedom to perform the test", 322, hint)
    test = mean_residual_test(rows.column(asked.outcome) != 0, risks, design, groups)
    context.console.show(survey_fit_lines(estimator.title.split()[0], asked.outcome, test))
    scalars = {"p": test.p, "F": test.f, "df1": test.df, "df2": test.denominator_df}
    context.store_returned(call, Stored(scalars))
