"""Every command by family, for `rocstata help` and the reference pages."""

from typing import NamedTuple

from rocstata.commands import registry
from rocstata.interpreter import grammar as control
from rocstata.syntax.grammar import Grammar

_CONTROL = "control"
# By the folder under commands/ that holds their runners.
_TITLES = {
    "roc": "ROC analysis",
    "accuracy": "Cutpoints and sample sizes",
    "models": "Models",
    "validation": "Validating a model",
    "survival": "Times to an event",
    "survey": "Surveys",
    "multilevel": "Multilevel models",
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


def typeable_grammars() -> list[Grammar]:
    return [each for each in (*registry.grammars(), *control.GRAMMARS) if not each.after]


def title_of(grammar: Grammar) -> str:
    return f"{grammar.after.command}, after {grammar.after.fits}" if grammar.after else grammar.name


def is_shell_example(example: str) -> bool:
    """Whether an example is typed in the shell. Any other is a Stata line."""
    return example.split()[0] in ("rocstata", *registry.SHELL_COMMANDS)
