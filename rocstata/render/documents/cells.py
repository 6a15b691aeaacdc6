"""How a cell reads: its numbers rounded, and an interval in brackets. Every format takes its text from here."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

from rocstata.render.printable import one_line
from rocstata.results.document import Cell, Quantity

MINUS = "−"  # for print; text files and the screen use the hyphen, which other programs read as a sign
_NO_FIGURE = "—"
_SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-4, 1e12
# A spreadsheet rounds 81.25 up, as readers do. Python would give 81.2, and the formats would disagree.
_ROUNDING = Context(prec=60, rounding=ROUND_HALF_UP)


def cell_text(cell: Cell, minus: str = "-", *, spells_range: bool = False) -> str:
    """The cell on one line, without its footnote. `spells_range` parts limits with "to" in place of a dash."""
    return " ".join(cell_pieces(cell, minus, spells_range=spells_range))


def cell_pieces(cell: Cell, minus: str = "-", *, spells_range: bool = False) -> list[str]:
    """The cell's text or, for an interval, its estimate and its bracket, between which a line may break."""
    label = one_line(cell.text)
    if not cell.numbers:
        return [label]
    first, *others = (quantity_text(each).replace("-", minus) for each in cell.numbers)
    if label and not math.isnan(cell.numbers[0].value):
        first = f"{label} {first}"
    if cell.kind == "fraction":
        return [f"{first}/{others[0]}"]
    if all(each == _NO_FIGURE for each in others):
        return [first]
    between = " to " if spells_range or needs_spelt_range(cell) else "–"
    return [first, f"({between.join(limit.removesuffix('%') for limit in others)})"]


def needs_spelt_range(cell: Cell) -> bool:
    """Whether a dash between the limits would stand beside a minus sign, or the dash of a missing limit."""
    limits = cell.numbers[1:] if cell.kind == "interval" else ()
    missing = sum(math.isnan(limit.value) for limit in limits)
    return missing == 1 or any(
        limit.value < 0 or (0 < limit.value < 1 and needs_exponent(limit)) for limit in limits
    )


def quantity_text(quantity: Quantity) -> str:
    value, notation, digits = quantity
    if not math.isfinite(value):
        return _NO_FIGURE if math.isnan(value) else "∞" if value > 0 else "-∞"
    if notation == "p" and value < 10**-digits:
        return f"<{10**-digits:.{digits}f}"
    if needs_exponent(quantity):
        return f"{value:.{exponent_decimals(quantity)}e}"
    shown = _rounded(value * 100 if notation == "percent" else value, decimals_of(quantity))
    return f"{shown:z,f}" if notation == "count" else f"{shown:zf}{'%' * (notation == 'percent')}"


def needs_exponent(quantity: Quantity) -> bool:
    size = abs(quantity.value)
    return size >= _LARGEST_PLAIN or (quantity.notation == "significant" and 0 < size < _SMALLEST_PLAIN)


def exponent_decimals(quantity: Quantity) -> int:
    """The decimals before the exponent, as the two of `1.25e-08`."""
    most = quantity.digits - 1 if quantity.notation == "significant" else 2
    return len(f"{quantity.value:.{most}e}".partition("e")[0].partition(".")[2].rstrip("0"))


def decimals_of(quantity: Quantity) -> int:
    """How many decimals a finite number shows. A measurement shows no trailing zeros, and all of its whole part."""
    value, notation, digits = quantity
    if notation != "significant":
        return digits
    most = max(digits - 1 - Decimal(f"{value:.15g}").adjusted(), 0)
    return len(f"{_rounded(value, most):f}".partition(".")[2].rstrip("0"))


def _rounded(value: float, decimals: int) -> Decimal:
    return _ROUNDING.quantize(Decimal(f"{value:.15g}"), Decimal(1).scaleb(-decimals))
