"""Reading varlists with factor variables and interactions: `age ib2.stage c.dose##i.(a b) 1.smoker`."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from rocstata import limits
from rocstata.data.dataset import Dataset
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.scanning import pieces, words

_BASE = r"\d{1,10}|n|\((?:first|last|freq|frequent|none|#?\d{1,10})\)"
_OPERATED = re.compile(
    rf"(?:(?P<continuous>c)|i|i?b(?P<base>{_BASE})|i?(?P<levels>\d{{1,10}}|\([\d\s/(),]+\))(?:bn)?)\.(?P<rest>.+)"
)
_OTHER_OPERATOR = re.compile(r"(?:c?o|i?(?:\d*(?:b|bn|o)(?:\d+|\([^.]*\))?)+)\.[\w(]")
_BASE_LEVEL = re.compile(r"(\d{1,10})b\.([^\W\d]\w*)")
# `cL.x` is `c.L.x`.
_CONTINUOUS_SERIES = re.compile(r"^c(?=[LFDSlfds][\dLFDSlfds]*\.)")
# Stata takes `I.race` and `i. race` too.
_LOOSE_OPERATOR = re.compile(r"(?<![\w.])([icIC])\.\s*(?=[\w(])")
_PLAIN = re.compile(r"[^#.(]*")
_AROUND_HASH = re.compile(r"\s*(#+)\s*")


class Component(NamedTuple):
    """A variable as it enters an effect.

    base: what follows `ib`, such as `2`, `last` or `n`; empty if nothing was said.
    levels: the only levels that are wanted, as in `1.smoker`; empty for all.
    """

    name: str
    is_factor: bool = False
    base: str = ""
    levels: tuple[int, ...] = ()


class ModelEffect(NamedTuple):
    """A variable, a factor or an interaction. Effects that were typed in one pair of parentheses share a `bundle`."""

    components: tuple[Component, ...]
    bundle: int | None = None

    @property
    def identity(self) -> list[tuple[str, bool]]:
        """The effect's variables, each with whether it is a factor. All spellings of an effect share these."""
        return sorted((component.name, component.is_factor) for component in self.components)

    @property
    def is_plain(self) -> bool:
        return len(self.components) == 1 and not self.components[0].is_factor


_Product = tuple[Component, ...]


def read_effects(text: str, data: Dataset) -> list[ModelEffect]:
    """The effects that a varlist stands for, in the order typed. No variable's values are read."""
    text = _LOOSE_OPERATOR.sub(lambda operator: f"{operator[1].lower()}.", data.without_headings(text))
    if _PLAIN.fullmatch(text):
        return [ModelEffect((Component(name),)) for name in data.series_in(text)]
    effects: list[ModelEffect] = []
    items = _items(text)
    for number, item in enumerate(items):
        bundle = number if _is_bracket(item) else None
        products = _spelled_out_base(item, items, data) or _products(item, Component(""), data)
        effects += [ModelEffect(each, bundle) for each in products]
    # Stata takes a repeated factor or interaction once, but omits a repeated variable as collinear.
    distinct: dict[object, ModelEffect] = {}
    for place, effect in enumerate(effects):
        distinct.setdefault(place if effect.is_plain else _key(effect.components), effect)
    return list(distinct.values())


def _spelled_out_base(item: str, items: Sequence[str], data: Dataset) -> list[_Product]:
    """Read a base level that is spelled as in e(b), such as the `1b.race` of `1b.race 2.race 3.race`.

    Any other item gives nothing. So does `1b.race` without the other levels, since what Stata makes of that is not
    known.
    """
    base = _BASE_LEVEL.fullmatch(item)
    if not base or not any(re.fullmatch(rf"(?!{base[1]}\.)\d+\.{base[2]}", other) for other in items):
        return []
    level = int(base[1])
    return [(Component(name, True, str(level), (level,)),) for name in data.series_in(base[2])]


def _key(components: _Product) -> tuple[Component, ...]:
    return tuple(sorted(component._replace(base="") for component in components))


def _items(text: str) -> list[str]:
    """Split a varlist into items.

    Neighbouring words without operators stay together, since they may be a range `a - c`.
    """
    items: list[str] = []
    follows_ordinary = False
    for word in words(_AROUND_HASH.sub(r"\1", text)):
        is_ordinary = word[0] == '"' or not _has_operator(word)
        if is_ordinary and follows_ordinary:
            word = f"{items.pop()} {word}"
        items.append(word)
        follows_ordinary = is_ordinary
    return items


def _has_operator(word: str) -> bool:
    return "#" in word or _is_bracket(word) or bool(_OPERATED.match(word) or _OTHER_OPERATOR.match(word))


def _is_bracket(text: str) -> bool:
    return text.startswith("(") and next(pieces(text))[1] == text


def _products(item: str, default: Component, data: Dataset) -> list[_Product]:
    """The products of variables that one item stands for. `default` says how one without an operator enters."""
    if len(words(item)) > 1 or item[0] == '"':
        return [(default._replace(name=name),) for name in data.series_in(item)]
    crossed = [_split(side, "#") for side in _split(item, "##")]
    if len(crossed) > 1 or len(crossed[0]) > 1:
        default = default if default.name else Component("", is_factor=True)
    found: list[_Product] = []
    for operands in crossed:
        side = _multiplied([_operand(operand, default, data) for operand in operands])
        found += side + _multiplied([found, side])
        found = list({_key(each): each for each in found}.values()) if len(crossed) > 1 else found
    return found


def _split(text: str, separator: str) -> list[str]:
    """The parts between the separators that stand outside parentheses."""
    masked = "".join(piece if piece == "#" else "." * len(piece) for _, piece in pieces(text))
    parts, start = [], 0
    for part in masked.split(separator):
        parts.append(text[start : start + len(part)])
        start += len(part) + len(separator)
    if not all(parts):
        raise StataError(f"{text} invalid name", hint="# and ## stand between two variables")
    return parts


def _operand(text: str, default: Component, data: Dataset) -> list[_Product]:
    if operated := _OPERATED.fullmatch(_CONTINUOUS_SERIES.sub("c.", text)):
        base = (operated["base"] or "").strip("()")
        # The name is a placeholder, which tells `_products` that an operator was typed.
        default = Component(".", not operated["continuous"], base, _levels(operated["levels"]))
        text = operated["rest"]
    elif _OTHER_OPERATOR.match(text):
        raise Unsupported(f"{text}: this operator is not supported", hint="i., ib., ibn., c. and #. are")
    if _is_bracket(text):
        return [each for item in _items(text[1:-1]) for each in _products(item, default, data)]
    return [(default._replace(name=name),) for name in data.series_in(text)]


def _levels(text: str | None) -> tuple[int, ...]:
    if not text:
        return ()
    return tuple(sorted({int(level) for level in parse_numlist(text.strip("()"))}))


def _multiplied(operands: Sequence[Sequence[_Product]]) -> list[_Product]:
    """Every product that takes one choice from each operand.

    Factors come first, and a factor times itself is itself.
    """
    found = []
    for choice in product(*operands):
        components = [component for each in choice for component in each]
        factors = {component.name: component for component in components if component.is_factor}
        found.append((*factors.values(), *(each for each in components if not each.is_factor)))
        limits.MODEL_TERMS.check(len(found))
    return found
