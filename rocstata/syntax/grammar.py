"""What a command accepts, declared as data. Parsing, --help and the reference page all read this."""

from typing import Literal, NamedTuple

from rocstata.syntax.options import Option


class Needs(NamedTuple):
    """`option` may be given only with `needed`. Either may be `name(value)`, or `weights`."""

    option: str
    needed: str
    message: str = "{second} must be specified if {first} is specified"


class Excludes(NamedTuple):
    """`option` and `other` may not be given together."""

    option: str
    other: str
    message: str = "only one of {first} or {second} may be specified"


class Drawing(NamedTuple):
    """When a command draws: with any of `switches` (always, if there are none), but not with `unless`."""

    switches: tuple[str, ...] = ()
    unless: str = ""


class Dialect(NamedTuple):
    """Another command that answers to this one's name: in older releases, or given its own options."""

    command: str
    before_version: int
    options: tuple[str, ...]


class Grammar(NamedTuple):
    """One command.

    name: one or two words, with capitals for the shortest form, as in `GRaph export`.
    runner: `module:function` under rocstata.commands, imported only when the command runs.
    raw: the command reads all the text after its name itself, as `display` does.
    weights: the kinds allowed, the default first.
    takes_body: words may stand between the name and the qualifiers or options.
    writes_file: its `using`, or else its body, names a file to write.
    changes_data: if the command cannot be rerun, later results are in doubt.
    manages: all that the command works on is graphs or logs, which verify does not compare.
    prints_own_text: its words are the user's, so to verify a change in them is no mere matter of layout.
    """

    name: str
    runner: str
    summary: str
    usage: tuple[str, ...]
    options: tuple[Option, ...] = ()
    rules: tuple[Needs | Excludes, ...] = ()
    examples: tuple[str, ...] = ()
    qualifiers: bool = False
    weights: tuple[str, ...] = ()
    using: bool = False
    raw: bool = False
    drawing: Drawing | None = None
    dialect: Dialect | None = None
    takes_body: bool = True
    writes_file: bool = False
    changes_data: bool = False
    manages: Literal["graphs", "logs"] | None = None
    prints_own_text: bool = False
