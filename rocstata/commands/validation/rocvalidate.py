"""rocvalidate: choosing between the validation of given risks and that of the last model."""

from rocstata.commands.validation.binary_model import validate_binary_model
from rocstata.commands.validation.external import validate_risk_variables
from rocstata.commands.validation.last_model import model_to_validate
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    if call.body:
        validate_risk_variables(call, context)
    else:
        validate_binary_model(call, context, model_to_validate(context))
