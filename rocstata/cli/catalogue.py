"""Every command by family, for `rocstata help` and the reference pages."""

from typing import NamedTuple

from rocstata.commands import registry
from rocstata.interpreter import grammar as control
from rocstata.syntax.grammar import Grammar

_PREDICTOR = "_p"  # Stata's ending for what `predict` runs after a fit
_PREDICTED_AFTER = {"logit": "logit or logistic", "regres": "regress"}
_CONTROL = "control"
# By the folder under commands/ that holds their runners.
_TITLES = {
    "roc": "ROC analysis",
    "accuracy": "Cutpoints and sample sizes",
    "models": "Models",
    "validation": "Validating a model",
    "survival": "Times to an event",
    "resampling": "Bootstrap",
    "summaries": "Summaries and tests",
    "data": "Changing the data",
    "files": "Files",
    "graph": "Graphs",
    "programming": "Programming",
    _CONTROL: "Blocks, prefixes and programs",
}


class Family(NamedTuple):
    """A family of commands, as the help and the reference list them."""

    name: str
    title: str
    grammars: list[Grammar]


def families() -> list[Family]:
    members: dict[str, list[Grammar]] = {name: [] for name in _TITLES}
    for grammar in registry.grammars():
        members.setdefault(grammar.runner.partition(".")[0], []).append(grammar)
    members[_CONTROL] += control.GRAMMARS
    return [Family(name, _TITLES.get(name, name.capitalize()), each) for name, each in members.items()]


def is_predictor(grammar: Grammar) -> bool:
    """Whether it is what `predict` runs after some fit, and so is not typed under its own name."""
    return grammar.name.endswith(_PREDICTOR)


def typeable_grammars() -> list[Grammar]:
    return [each for each in (*registry.grammars(), *control.GRAMMARS) if not is_predictor(each)]


def title_of(grammar: Grammar) -> str:
    if not is_predictor(grammar):
        return grammar.name
    fit = grammar.name.removesuffix(_PREDICTOR)
    return f"predict, after {_PREDICTED_AFTER.get(fit, fit)}"


def is_shell_example(example: str) -> bool:
    """Whether an example is typed in the shell. Any other is a Stata line."""
    return example.split()[0] in ("rocstata", *registry.SHELL_COMMANDS)
