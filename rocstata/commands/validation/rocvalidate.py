"""rocvalidate: choosing between the validation of given risks and that of the last model."""

from rocstata.commands.validation.binary_model import validate_binary_model
from rocstata.commands.validation.cox_model import validate_cox_model
from rocstata.commands.validation.external import validate_risk_variables
from rocstata.commands.validation.last_model import model_to_validate
from rocstata.commands.validation.timed_risks import validate_timed_risks
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    if call.body:
        (validate_timed_risks if "at" in call.options else validate_risk_variables)(call, context)
        return
    model = model_to_validate(context)
    if model.specification.command == "stcox":
        validate_cox_model(call, context, model)
    elif "at" in call.options:
        raise StataError(
            "option at() not allowed", hint="it is for stcox, or for risks on data that have been stset"
        )
    else:
        validate_binary_model(call, context, model)
