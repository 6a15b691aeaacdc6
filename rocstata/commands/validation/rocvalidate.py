"""rocvalidate: choosing between the validation of given risks and that of the last model."""

from rocstata.commands.validation.external import validate_risk_variables
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    validate_risk_variables(call, context)
