"""`return list`, `ereturn list` and `matrix list`. None of them changes a stored result."""

from rocstata.errors import StataError
from rocstata.render.summaries.stored_results import MatrixOptions, matrix_listing, stored_list
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import unquote, words


def return_list(call: Call, context: Context) -> None:
    _refuse_body(call)
    context.console.show(stored_list(context.r, "r"))


def ereturn_list(call: Call, context: Context) -> None:
    _refuse_body(call)
    context.console.show(stored_list(context.e, "e"))


def matrix_list(call: Call, context: Context) -> None:
    if len(words(call.body)) != 1:
        raise StataError("invalid syntax", hint="name one matrix, as in: matrix list e(b)")
    options = MatrixOptions(
        call.options.get("format", MatrixOptions().number_format),
        unquote(call.options.get("title", "")),
        half="nohalf" not in call.options,
        header="noheader" not in call.options,
        names="nonames" not in call.options,
        blank="noblank" not in call.options,
    )
    context.console.show(
        matrix_listing(call.body, context.matrix(call.body), options, context.settings.linesize)
    )


def _refuse_body(call: Call) -> None:
    if call.body:
        raise StataError(f"'{call.body}' found where nothing expected", hint="display shows a single result")
