"""The options that the commands read, held against those that their grammars declare."""

import ast
from functools import cache

from rocstata.commands.models.estimator import estimator_in
from rocstata.commands.registry import grammar_named, grammars
from rocstata.interpreter import grammar as control
from tests.running import ROOT

RUNNERS = [
    *((f"rocstata.commands.{grammar.runner.partition(':')[0]}", grammar) for grammar in grammars()),
    *((f"rocstata.interpreter.{grammar.runner.partition(':')[0]}", grammar) for grammar in control.GRAMMARS),
    # A model's module also computes what `predict` is asked for after it.
    *(
        (type(estimator).__module__, grammar_named(estimator.predict))
        for grammar in grammars()
        if (estimator := estimator_in(grammar))
    ),
]


@cache
def nodes_of(module):
    path = (ROOT / module.replace(".", "/")).with_suffix(".py")
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8")))) if path.exists() else []


def reached_from(module):
    """The module, and every module among the commands that it imports, at any remove."""
    found = [module]
    for each in found:
        for node in nodes_of(each):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rocstata.commands"):
                names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
                found += [name for name in names if name not in found and ".grammar" not in name]
    return found


def options_read_in(module):
    def is_options(node):
        of_inner_command = getattr(getattr(node, "value", None), "id", "") == "inner"
        return getattr(node, "id", getattr(node, "attr", "")) == "options" and not of_inner_command

    for node in nodes_of(module):
        match node:
            case ast.Compare(ast.Constant(str(name)), [ast.In() | ast.NotIn()], [holder]) if is_options(
                holder
            ):
                yield name.partition("(")[0]
            case ast.Call(ast.Attribute(holder), [ast.Constant(str(name)), *_]) if is_options(holder):
                yield name


def test_no_command_reads_an_option_that_its_grammar_lacks():
    """A module that several commands share may read the options of any of them."""
    declared = {}
    for runner, grammar in RUNNERS:
        for module in reached_from(runner):
            declared.setdefault(module, set()).update(option.name for option in grammar.options)
    # The multilevel commands pass on what follows `||` as an option of their own making.
    read = {module: set(options_read_in(module)) - {"levels"} for module in declared}
    assert len(read["rocstata.commands.roc.roctab"]) > 5
    assert {module: read[module] - names for module, names in declared.items() if read[module] - names} == {}
