"""What roctab, roccomp and rocreport share and Stata lacks: cutpoint(), prevalence() and cluster()."""

from typing import NamedTuple

from rocstata.commands.common.options import PROPORTION, parse_proportion
from rocstata.errors import StataError
from rocstata.syntax.arguments import VARNAME, Argument, checked, choice
from rocstata.syntax.numlists import NUMBER, parse_number
from rocstata.syntax.options import Option

_CRITERION_NAME = choice(
    *("Youden", "Liu", "Nearest", "SEnsitivity", "SPecificity"),
    invalid="cutpoint() must be youden, liu, nearest, sensitivity #, specificity #, or a number",
)


class Criterion(NamedTuple):
    """The argument of cutpoint().

    `target` is the least sensitivity or specificity that will do. If the name is "fixed", `values` has a cutpoint
    for each marker, in that marker's own units.
    """

    name: str
    target: float | None = None
    values: tuple[float, ...] = ()


def option_words(text: str) -> list[str]:
    """The words of an option. A comma may stand for a space, so that `pauc=0,.2` needs no quoting in a shell."""
    return text.replace(",", " ").split() or [""]


def _read_criterion(text: str) -> Criterion:
    word, *numbers = words = option_words(text)
    if NUMBER.fullmatch(word):
        return Criterion("fixed", values=tuple(map(parse_number, words)))
    name = str(_CRITERION_NAME.read(word))
    if name not in ("sensitivity", "specificity"):
        if numbers:
            raise StataError(f"cutpoint({name}) takes no target")
        return Criterion(name)
    if len(numbers) != 1 or not 0 < parse_proportion(numbers[0]) <= 1:
        raise StataError(
            f"cutpoint({name} #) needs a target above 0 and at most 1",
            hint=f"for 90%, write cutpoint({name} .9)",
        )
    return Criterion(name, parse_proportion(numbers[0]))


CRITERION = Argument("#|criterion", _read_criterion, _CRITERION_NAME.keywords)
PREVALENCE = checked(
    PROPORTION, lambda share: 0 < share < 1, "prevalence() must be a proportion between 0 and 1, exclusive"
)
CLUSTER_OPTION = Option(
    "CLuster", "not in Stata: the rows that share a value of this variable are not independent", VARNAME
)
