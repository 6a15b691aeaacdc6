"""Options that several commands share."""

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.arguments import (
    INTEGER,
    LEVEL,
    REAL,
    SEED,
    Argument,
    checked,
    limited,
    parse_integer,
    text_named,
)
from rocstata.syntax.formats import parse_format
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import Option

TECHNIQUES = ("nr", "bhhh", "dfp", "bfgs")
_ITERATIONS_PER_TECHNIQUE = 5
USUAL_REPLICATIONS = 1000


def _read_techniques(text: str) -> tuple[tuple[str, int], ...]:
    """Read technique(), such as `bfgs 10 nr`: each technique, and for how many iterations it is used in turn."""
    turns: list[tuple[str, int]] = []
    for word in text.split():
        if word in TECHNIQUES:
            turns.append((word, _ITERATIONS_PER_TECHNIQUE))
        elif turns and word[0].isdigit() and parse_integer(word) > 0:
            turns[-1] = (turns[-1][0], parse_integer(word))
        else:
            raise StataError(f"technique({word}) not allowed", hint=f"use {', '.join(TECHNIQUES)}")
    if not turns:
        raise ValueError(text)
    return tuple(turns)


def parse_proportion(text: str) -> float:
    """A number, or a percentage with its sign: `.1` and `10%` are the same."""
    number = text.strip().removesuffix("%")
    return parse_number(number) / (100 if "%" in text else 1)


def _tolerance(name: str) -> Argument:
    return checked(REAL, lambda value: value >= 0, f"{name}() must be a nonnegative number")


def _number_format(text: str) -> str:
    parse_format(text := text.strip().strip('"'))
    return text


def integer_between(name: str, least: int, most: int) -> Argument:
    """The argument of the option `name`, an integer in this range."""
    return checked(
        INTEGER, lambda number: least <= number <= most, f"{name}() must be between {least} and {most}"
    )


def _column_format(name: str, widest: int) -> Argument:
    def read(text: str) -> str:
        if parse_format(text).width > widest:
            raise StataError(f"invalid {name}(), width too large", hint=f"the column is {widest} wide")
        return text.strip()

    return Argument("%fmt", read)


NUMBER_FORMAT = Argument("%fmt", _number_format)

PROPORTION = Argument("#[%]", parse_proportion)

LEVEL_OPTION = Option("Level", "confidence level; 95 by default", LEVEL)

SEED_OPTION = Option("seed", "seed the random-number generator first", SEED)

REPLACE_FILE = Option("replace", "overwrite the file")

MAXIMIZE_OPTIONS = (
    Option("NOLOg", "hide the iteration log"),
    Option("LOg", "show the iteration log; the default"),
    Option(
        "ITERate",
        "most iterations; 300 by default",
        checked(INTEGER, lambda count: 0 <= count <= 16_000, "iterate() must be between 0 and 16,000"),
    ),
    Option("TOLerance", "tolerance for the coefficients; 1e-6 by default", _tolerance("tolerance")),
    Option("LTOLerance", "tolerance for the log likelihood; 1e-7 by default", _tolerance("ltolerance")),
    Option("NRTOLerance", "tolerance for the scaled gradient; 1e-5 by default", _tolerance("nrtolerance")),
    Option("NONRTOLerance", "do not test the scaled gradient"),
    Option("DIFficult", "step differently where the likelihood is not concave"),
    Option(
        "TECHnique",
        "nr (the default), bhhh, dfp or bfgs, or several in turn",
        Argument("list", _read_techniques),
    ),
    Option("TRace", "log the coefficients at each iteration"),
    Option("GRADient", "log the gradient at each iteration"),
    Option("HESSian", "log the negative Hessian at each iteration"),
    Option("showstep", "log the steps tried within each iteration"),
    Option("SHOWTOLerance", "log the convergence criteria at each iteration"),
    Option("from", "starting values: a matrix, name=# pairs, or numbers with `, copy`", text_named("values")),
)

DISPLAY_OPTIONS = (
    Option("NOOMITted", "hide terms omitted for collinearity"),
    Option("cformat", "format of coefficients, standard errors and limits", _column_format("cformat", 9)),
    Option("pformat", "format of p-values", _column_format("pformat", 5)),
    Option("sformat", "format of test statistics", _column_format("sformat", 8)),
    Option("nolstretch", "shorten long names instead of widening the table"),
)


def replications_option(help_text: str) -> Option:
    count = checked(INTEGER, lambda count: count > 1, "reps() must be an integer greater than one")
    return Option(
        "reps", f"{help_text}; {USUAL_REPLICATIONS:,} by default", limited(count, limits.REPLICATES)
    )


def graph_option(spelling: str, help_text: str, placeholder: str | None = "options") -> Option:
    return Option(spelling, help_text, text_named(placeholder) if placeholder else None, for_graph=True)


NO_REFERENCE_LINE = graph_option("NOREFline", "leave out the diagonal", None)
REFERENCE_LINE_OPTIONS = graph_option("RLOPts", "look of the diagonal")
