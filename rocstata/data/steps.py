"""An expression as a list of steps, and the two ways to run them: for all rows at once, or row by row."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.core.sampling.draws import draws_in_turn
from rocstata.data.functions.definition import Chance, Role, Rule, Value
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.scope import Scope
from rocstata.data.variable import Variable


@dataclass(eq=False, slots=True)
class Step:
    """A rule applied to operands: earlier steps, or constants. A step without any is given the rows' numbers.

    `variable` is the variable whose values the step reads, if that is all it does.
    """

    rule: Rule
    operands: Sequence[Any]
    is_text: bool
    role: Role = Role.PURE
    chance: Chance | None = None
    variable: Variable | None = None


@dataclass
class ExpressionPlan:
    """The steps of an expression, each after its operands. If its result is a constant, there are none."""

    result: Step | Value
    steps: list[Step]
    scope: Scope

    @property
    def is_text(self) -> bool:
        return self.result.is_text if isinstance(self.result, Step) else isinstance(self.result, str)

    def has(self, role: Role) -> bool:
        return any(step.role is role for step in self.steps)

    @property
    def goes_row_by_row(self) -> bool:
        """Whether a row must be finished before the next is begun, even if no variable changes meanwhile."""
        draws = [step for step in self.steps if step.role is Role.DRAW]
        drawn = _downstream(self.steps, draws)
        if any(_uses(step, drawn) for step in draws):
            return True
        return self.has(Role.MATCH) and self.has(Role.CAPTURE)

    def values(self, rows: Integers) -> AnyArray:
        """The value in each of the rows."""
        kind = object if self.is_text else np.float64
        if not isinstance(self.result, Step) or not len(rows):
            return np.full(len(rows), 0 if isinstance(self.result, Step) else self.result, dtype=kind)
        if self.goes_row_by_row:
            return np.fromiter(map(self.reader(rows), range(len(rows))), dtype=kind, count=len(rows))
        return self.run(self.steps, rows)[self.result]

    def run(self, steps: Sequence[Step], rows: Integers) -> dict[Step, AnyArray]:
        """Run some of the steps for all rows at once, and give the results that no other of them used."""
        results: dict[Step, AnyArray] = {}

        def operands_of(step: Step) -> list[Any]:
            given = [
                results.pop(each) if isinstance(each, Step) else _as_array(each) for each in step.operands
            ]
            if step.role is Role.PURE:
                return given or [rows]
            return [
                np.broadcast_to(each, len(rows)) if isinstance(each, np.ndarray) else each for each in given
            ]

        # Stata finishes one row before it starts the next, so the draws of several functions take turns.
        draws = [step for step in steps if step.chance]
        drawn = _downstream(steps, draws)
        for step in steps:
            if step not in drawn:
                results[step] = step.rule.many(*operands_of(step))
        if draws:
            arguments = [operands_of(step) for step in draws]
            chances = [step.chance for step in draws if step.chance]
            sizes = [
                _sizes(chance, given, len(rows)) for chance, given in zip(chances, arguments, strict=True)
            ]
            methods = [chance.method for chance in chances]
            columns = draws_in_turn(self.scope.generators.stream, methods, np.column_stack(sizes)).T
            for step, column, given in zip(draws, columns, arguments, strict=True):
                results[step] = step.rule.many(self.scope, np.nan_to_num(column, nan=MISSING), *given)
        for step in steps:
            if step in drawn and not step.chance:
                results[step] = step.rule.many(*operands_of(step))
        return results

    def reader(self, rows: Integers, *, every_row: bool = True) -> Callable[[int], Any]:
        """A function that gives the value in `rows[i]`, to be called for ascending i.

        What cannot depend on earlier rows is computed at once for all. That includes sums and draws if
        the function will be called for `every_row`, and nothing else draws meanwhile.
        """
        in_turn = {Role.TARGET, Role.MATCH, Role.CAPTURE} | (set() if every_row else {Role.SUM, Role.DRAW})
        late = _downstream(self.steps, [step for step in self.steps if step.role in in_turn])
        draws = [step for step in self.steps if step.chance]
        if self.goes_row_by_row or not late.isdisjoint(draws):
            late = _downstream(self.steps, [*late, *draws])
        ready = self.run([step for step in self.steps if step not in late], rows)

        def reader_of(operand: Any) -> Callable[[int], Any]:
            if not isinstance(operand, Step):
                return lambda place: operand
            if operand in ready:
                values: list[Any] = ready.pop(operand).tolist()
                return values.__getitem__
            rule = operand.rule.one
            if chance := operand.chance:
                return _applied(
                    lambda *given: drawn_once(operand.rule, chance, self.scope, given),
                    map(reader_of, operand.operands),
                )
            return _applied(rule, map(reader_of, operand.operands))

        return reader_of(self.result)


def drawn_once(rule: Rule, chance: Chance, scope: Scope, arguments: Sequence[float]) -> float:
    """One value of a random function. Arguments that are missing, or outside its domain, spend no draw."""
    stream = scope.generators.stream
    size = 0.0 if max(arguments, default=0) >= MISSING else float(chance.size(*arguments))
    return (
        float(rule.one(scope, chance.method.draw(stream.next_uniform, size), *arguments)) if size else MISSING
    )


def _sizes(chance: Chance, arguments: Sequence[Floats], count: int) -> Floats:
    sizes = np.full(count, chance.size(*arguments), dtype=np.float64)
    for argument in arguments:
        sizes[is_missing(argument)] = 0
    return sizes


def _applied(rule: Callable[..., Any], operands: Iterable[Callable[[int], Any]]) -> Callable[[int], Any]:
    """A function that applies the rule to the operands' values in one row.

    The usual numbers of operands are spelled out, since unpacking a list in every row takes twice as long.
    """
    match list(operands):
        case [only]:
            return lambda place: rule(only(place))
        case [left, right]:
            return lambda place: rule(left(place), right(place))
        case [first, second, third]:
            return lambda place: rule(first(place), second(place), third(place))
        case readers:
            return lambda place: rule(*[read(place) for read in readers])


def _as_array(constant: object) -> object:
    """A number or string as an array of one element. A matrix, or the scope, is passed as it is."""
    if isinstance(constant, str):
        return np.array([constant], dtype=object)
    return np.array([constant]) if isinstance(constant, float | int) else constant


def _uses(step: Step, others: Collection[Step]) -> bool:
    return any(isinstance(operand, Step) and operand in others for operand in step.operands)


def _downstream(steps: Sequence[Step], sources: Iterable[Step]) -> set[Step]:
    """The sources, and every step that uses one of them, directly or not."""
    found = set(sources)
    for step in steps if found else ():
        if _uses(step, found):
            found.add(step)
    return found
