"""Names set in columns, as `ds` prints them."""

import math
from collections.abc import Sequence

from rocstata.render.text import abbreviated


def name_columns(names: Sequence[str], longest: int, gap: int, indent: int, linesize: int) -> list[str]:
    """The names run down each column, and there are as few lines as the line size allows."""
    shown = [abbreviated(name, longest) for name in names]
    width = max(map(len, shown), default=1) + gap
    lines = math.ceil(len(shown) / max((linesize + 1 - indent) // width, 1))
    return [
        " " * indent + "".join(name.ljust(width) for name in shown[line::lines]).rstrip()
        for line in range(lines)
    ]
