"""diagsampsi: the sample size for a sensitivity or a specificity, with Ariel Linden's syntax."""

from rocstata.commands.accuracy.grammar.sample_sizes import MOST_SUBJECTS
from rocstata.core.roc.sample_sizes import subjects_for_precision
from rocstata.errors import StataError
from rocstata.render.roc.sample_sizes import precision_lines
from rocstata.results.sample_sizes import PrecisionResult
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import choice
from rocstata.syntax.calls import Call, read_body
from rocstata.syntax.numlists import parse_number

_MEASURE = choice("SENSitivity", "SPECificity")
# With fewer expected errors or successes than this, a proportion is far from normal.
_FEWEST_EXPECTED = 5


def run(call: Call, context: Context) -> None:
    measure, expected = read_body(call, _measure_and_value)
    if not 0 < expected < 1:
        raise StataError(f"{measure} must be between 0 and 1, exclusive", hint="write 90% as .9")
    prevalence, half_width = call.options.get("prev", 0.5), call.options.get("width", 0.1)
    share, level = prevalence if measure == "sensitivity" else 1 - prevalence, context.level(call)
    subjects = subjects_for_precision(expected, half_width, share, level)
    if subjects > MOST_SUBJECTS:
        raise StataError("the sample size would exceed 10^15", 498, "raise width(), or check prev()")
    if subjects * share * min(expected, 1 - expected) < _FEWEST_EXPECTED:
        context.console.note(
            f"note: the formula takes the {measure} to be normal, which at this size it is not; "
            "the exact interval that diagt reports will be wider than planned"
        )
    result = PrecisionResult(measure, expected, prevalence, half_width, level, subjects)
    context.console.show(precision_lines(result))
    context.store_returned(call, result.r, result.table)


def _measure_and_value(text: str) -> tuple[str, float]:
    word, number = text.split()
    return str(_MEASURE.read(word)), parse_number(number)
