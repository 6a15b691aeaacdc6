"""`xi`, which turned `i.race` into indicator variables before Stata had factor variables."""

import re
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.data.columns import check_size
from rocstata.core.arrays import Floats
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent, number_in, type_mismatch
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.variable import LONGEST_LABEL, Storage, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.options import read_options, split_options
from rocstata.syntax.varlists import check_new_name
from rocstata.unknown import meet

# Quoted text is matched too, so that it is stepped over.
_TERM = re.compile(
    r'"[^"]*"|(?<![\w.#])[iI]\.(?P<first>\w+)(?:(?P<sign>[*|])(?P<factor>[iI]\.)?(?P<second>\w+))?(?![\w#.])'
)
# Stata notes in the data which variables it made, and under which prefix, so that the next xi can drop them.
_MADE, _PREFIXES = "__xi__Vars__To__Drop__", "__xi__Vars__Prefix__"
_LONGEST_STEM = 11
_TITLE_WIDTH = 15


class _Level(NamedTuple):
    """One level of a factor, with the values of its indicator."""

    code: int
    claim: str  # race==2
    values: Floats


class _Factor(NamedTuple):
    """A variable's levels but the omitted one, and the names of their indicators."""

    levels: list[_Level]
    names: list[str]


def run(call: Call, context: Context) -> None:
    """Run `xi`. The indicators are made for every row, whatever the `if` of the command."""
    if not call.body and not call.inner:
        raise Unsupported("xi alone not allowed", hint="drop _I* removes the indicators")
    own = _TERM.sub(lambda term: term[0] if term["first"] is None else "", call.body)
    terms, _, options_text = own.partition(",")
    options = read_options(split_options(options_text), call.grammar.options)
    if terms.strip() or (own == call.body) != bool(call.inner):
        raise invalid_syntax(call)
    meet("which level to omit", context.marks.cause_of("set char"))  # as a `char` that was not run declares
    expansion = _Expansion(context.data.copy(), options.get("prefix", "_I"), "noomit" not in options)
    command = _TERM.sub(expansion.names_for, call.inner or call.body)
    context.data = expansion.finished()
    context.console.show(expansion.legend if expansion.omits else [])
    if call.inner:
        context.interpreter.run_line(command)


class _Expansion:
    """The indicators that one `xi` line makes, and the legend that it prints."""

    def __init__(self, data: Dataset, prefix: str, omits: bool) -> None:
        if len(prefix) > 4:
            raise StataError("prefix() must be at most 4 characters")
        check_new_name(f"{prefix}x")
        self.data, self.prefix, self.omits = data, prefix, omits
        self.legend: list[str] = []
        self._factors: dict[str, _Factor] = {}
        noted = (data.characteristics.get(key, "").split() for key in (_MADE, _PREFIXES))
        self._made = dict(zip(*noted, strict=False))
        for name in [name for name, its_prefix in self._made.items() if its_prefix == prefix]:
            del self._made[name]
            if name in data:
                data.drop(name)

    def finished(self) -> Dataset:
        if self._made or _MADE in self.data.characteristics:
            self.data.characteristics[_MADE] = " ".join(self._made)
            self.data.characteristics[_PREFIXES] = " ".join(self._made.values())
        return self.data

    def names_for(self, term: re.Match[str]) -> str:
        if term["first"] is None:
            return term[0]
        first = self.data.variable(term["first"])
        factor = self._factor(first)
        if not term["sign"]:
            return " ".join(factor.names)
        second = self.data.variable(term["second"])
        if term["factor"]:
            if term["sign"] == "|":
                raise StataError("I.xxx|I.yyy not allowed")
            return " ".join([*factor.names, *self._factor(second).names, *self._cells(first, second)])
        main = factor.names if term["sign"] == "*" else []
        return " ".join([*main, second.name, *self._slopes(first, second, term["sign"])])

    def _factor(self, variable: Variable) -> _Factor:
        if variable.name in self._factors:
            return self._factors[variable.name]
        present = ~absent(variable.values)
        values, counts = np.unique(variable.values[present], return_counts=True)
        if not len(values):
            raise StataError("no observations", 2000, f"{variable.name} is missing in every row")
        limits.MODEL_TERMS.check(len(values), f"i.{variable.name} has {len(values):,} levels")
        check_size(self.data.row_count, self.data.variable_count + len(values))
        distinct = values.tolist()
        is_natural = not variable.is_string and all(0 <= each < 2**31 and each % 1 == 0 for each in distinct)
        levels = [
            _Level(
                int(value) if is_natural else place,
                f"{variable.name}=={value if variable.is_string else plain(value, '%10.0g')}",
                np.where(present, variable.values == value, MISSING),
            )
            for place, value in enumerate(distinct, 1)
        ]
        stem = self._free_stem((self.prefix + variable.name)[:_LONGEST_STEM])
        span = f"{stem}{levels[0].code}-{levels[-1].code}"
        if self.omits:
            base = levels.pop(self._omitted_place(variable, distinct, int(counts.argmax())))
            omitted = f"{stem}{base.code}"
            remark = f"naturally coded; {omitted}" if is_natural else f"{omitted} for {base.claim}"
            self._explain(f"i.{abbreviated(variable.name, _TITLE_WIDTH - 2)}", span, f"{remark} omitted")
        names = [self._add(f"{stem}{level.code}", level.values, level.claim) for level in levels]
        self._factors[variable.name] = _Factor(levels, names)
        return self._factors[variable.name]

    def _omitted_place(self, variable: Variable, distinct: list[float | str], commonest: int) -> int:
        """The position of the level that gets no indicator, which by default is the first.

        `char x[omit] value` names the level to omit, and `char _dta[omit] prevalent` asks for the commonest.
        """
        if text := variable.characteristics.get("omit", ""):
            wanted = text if variable.is_string else number_in(text.strip())
            if wanted in distinct:
                return distinct.index(wanted)
        return commonest if self.data.characteristics.get("omit") else 0

    def _cells(self, first: Variable, second: Variable) -> list[str]:
        stem = self._free_stem(f"{self.prefix}{first.name[:3]}X{second.name[:3]}")
        self._explain(_title(first.name, "*i.", second.name), f"{stem}#_#", "coded as above")
        rows, columns = self._factor(first).levels, self._factor(second).levels
        limits.MODEL_TERMS.check(len(rows) * len(columns))
        check_size(self.data.row_count, self.data.variable_count + len(rows) * len(columns))
        return [
            self._add(f"{stem}{a.code}_{b.code}", _product(a.values, b.values), f"{a.claim} & {b.claim}")
            for a in rows
            for b in columns
        ]

    def _slopes(self, first: Variable, second: Variable, sign: str) -> list[str]:
        if second.is_string:
            raise type_mismatch()
        stem = self._free_stem(f"{self.prefix}{first.name[:3]}X{second.name[:5]}")
        self._explain(_title(first.name, sign, second.name), f"{stem}#", "coded as above")
        return [
            self._add(
                f"{stem}{level.code}",
                _product(level.values, second.values),
                f"({level.claim})*{second.name}",
                second.storage,
            )
            for level in self._factor(first).levels
        ]

    def _free_stem(self, start: str) -> str:
        """The start of some indicators' names. It ends in an underscore or, if that is taken, in a letter."""
        for ending in "_" + ascii_lowercase:
            taken = re.compile(re.escape(start + ending) + r"[0-9]")
            if not any(map(taken.match, self.data.names)):
                return start + ending
        raise StataError(f"too many variables have names that start with {start}", 110)

    def _add(self, name: str, values: Floats, label: str, storage: Storage = "byte") -> str:
        self.data.add(Variable(name, values, storage, label[:LONGEST_LABEL]))
        self._made[name] = self.prefix
        return name

    def _explain(self, title: str, names: str, remark: str) -> None:
        self.legend.append(f"{title:<17} {names:<19} ({remark})")


def _product(first: Floats, second: Floats) -> Floats:
    return np.where(is_missing(first) | is_missing(second), MISSING, first * second + 0.0)


def _title(first: str, between: str, second: str) -> str:
    room = _TITLE_WIDTH - len("i.") - len(between)
    second = abbreviated(second, max(room - len(first), room // 2))
    return f"i.{abbreviated(first, max(room - len(second), room // 2))}{between}{second}"
