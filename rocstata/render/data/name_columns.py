"""Names set in columns, as `ds`, `split` and `describe, simple` print them."""

import math
from collections.abc import Sequence

from rocstata.render.text import abbreviated


def name_columns(names: Sequence[str], longest: int, gap: int, indent: int, linesize: int) -> list[str]:
    """The layout of `ds`, in which each name is cut to `longest`."""
    shown = [abbreviated(name, longest) for name in names]
    return [" " * indent + line for line in down_and_across(shown, gap, linesize + 1 - indent)]


def down_and_across(texts: Sequence[str], gap: int, room: int) -> list[str]:
    """The texts down columns of one width, in as few lines as `room` allows. Each column counts with its gap."""
    width = max(map(len, texts), default=1) + gap
    height = math.ceil(len(texts) / max(room // width, 1))
    return ["".join(text.ljust(width) for text in texts[line::height]).rstrip() for line in range(height)]
