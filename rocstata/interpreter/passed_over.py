"""The commands that Stata has and we do not run, as read from passed_over.toml."""

import tomllib
from functools import cache
from pathlib import Path

from rocstata.syntax.grammar import Conduct, Grammar, InLogs

# In the table a capital marks the shortest form, so a name that is typed with one is listed in lower case.
CAPITALIZED_COMMANDS = {"wmwTest": "wmwtest"}


@cache
def passed_over_grammars() -> tuple[Grammar, ...]:
    """A grammar for each command of the table. It has no runner, and declares only what the command can write."""
    table = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return tuple(
        Grammar(
            name,
            runner="",
            summary=group["about"],
            usage=(),
            conduct=Conduct(
                writes=group["writes"] if group.get("only") else f"{table['always']} {group['writes']}",
                reports=False,
            ),
            in_logs=InLogs(data=group.get("data")),
            prefix=group.get("prefix"),
            block=group.get("block"),
        )
        for group in table["group"]
        for name in group["names"]
    )
