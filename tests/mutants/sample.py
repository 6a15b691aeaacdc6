"""A seeded sample of Cosmic Ray's mutants."""

import ast
import difflib
import random
from pathlib import Path
from typing import NamedTuple

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

# Nobody writes these by mistake, and nearly any test would catch them, which would flatter the result.
_IMPLAUSIBLE = ("_LShift", "_RShift", "_BitXor", "_Is", "_IsNot")


class Mutant(NamedTuple):
    """A file of the source with one small change, which starts on `line`."""

    path: Path
    line: int
    original: str
    mutated: str

    @property
    def change(self):
        lines = difflib.unified_diff(self.original.splitlines(), self.mutated.splitlines(), n=0, lineterm="")
        return "\n".join(f"    {line[0]} {line[1:].strip()}" for line in list(lines)[3:])


def draw_mutants(paths, count, seed):
    """Every place that can be mutated is equally likely, and gets one of its mutations at random."""
    kinds = [
        plugins.get_operator(name)
        for name in sorted(plugins.operator_names())
        if not name.endswith(_IMPLAUSIBLE)
    ]
    operators = [kind() for kind in kinds if not kind.arguments()]
    sources = {path: path.read_text(encoding="utf-8") for path in paths}
    nodes = {path: list(ast_nodes(get_ast(source))) for path, source in sources.items()}
    places = [(path, place) for path in paths for place in range(len(nodes[path]))]
    chance, mutants = random.Random(seed), []
    chance.shuffle(places)
    for path, place in places:
        node = nodes[path][place]
        choices = [
            (operator, index, start[0])
            for operator in operators
            for index, (start, _) in enumerate(operator.mutation_positions(node))
        ]
        if choices and not _is_only_for_types(node):
            operator, index, line = chance.choice(choices)
            earlier = sum(len(list(operator.mutation_positions(each))) for each in nodes[path][:place])
            mutated = mutate_code(sources[path], operator, earlier + index)
            if _is_python(mutated):
                mutants.append(Mutant(path, line, sources[path], mutated))
            if len(mutants) == count:
                break
    return mutants


def _is_python(source):
    """Cosmic Ray takes the `*` before keyword arguments for a product, and makes a syntax error of it."""
    try:
        ast.parse(source)
    except SyntaxError:
        return False
    return True


def _is_only_for_types(node):
    """Whether the node is in an annotation or is `if TYPE_CHECKING`, which no run depends on."""
    if node.type == "if_stmt" and node.children[1].get_code().strip() == "TYPE_CHECKING":
        return True
    while parent := node.parent:
        is_annotation = (
            (parent.type == "annassign" and node is parent.children[1])
            or (parent.type == "tfpdef" and node is parent.children[-1])
            or (parent.type == "funcdef" and node is parent.annotation)
        )
        if is_annotation:
            return True
        node = parent
    return False
