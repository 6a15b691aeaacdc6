"""What a command accepts, declared as data. Parsing, --help and the reference page all read this."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

_STATUS_BEFORE_MARKERS = ("refvar", "d")  # as Stata's commands and Pepe's call it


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
    writes: all that it can write, in the words of syntax/effects.py. That becomes unknown if it is not run.
    reports: it prints a result, so a do-file in which it is withheld ends with exit status 1.
    any_order: apart from `in` and its expressions, what it does is the same in any order of the rows.
    by: after `by`, it is run once for all the "rows", or once for each of the "groups"; None refuses `by`.
    lacks: the options that Stata's command has and ours has not, as in "NOCONstant CONSTraints".
        "ALLstring()" says that we have the option, but not with an argument.
    prefix: another command follows its name ("word") or its first colon ("colon"), as `call.inner`.
    block: the lines that belong to it: commands in "braces", "commands" up to `end`, or other "text" up to `end`.
    changes_data: it changes the data, and what it prints is only a message about that.
    manages: all that the command works on is graphs or logs, which verify does not compare.
    roc_result: it is an ROC analysis, or one of a test's accuracy; verify counts how many of these it checked.
    needs_data: from the shell, a data file follows its name. False for one such as `display` or `use`.
    usage: whole lines that start with the name. --case and --low go by the first, whose varlist starts with
        refvar, or in a model with depvar.
    examples: shell commands that run beside examples/, or Stata lines. The tests run each.
    prints_own_text: its words are the user's, so to verify a change in them is no mere matter of layout.
    own_layout: Stata's layout is not known, so verify cannot tell which of a log's figures are which.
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
    writes: str = "everything"
    reports: bool = True
    any_order: bool = False
    by: Literal["rows", "groups"] | None = None
    lacks: str = ""
    prefix: Literal["word", "colon"] | None = None
    block: Literal["braces", "commands", "text"] | None = None
    roc_result: bool = False
    needs_data: bool = True
    own_layout: bool = False

    @property
    def takes_status(self) -> bool:
        """Whether the varlist starts with the true status or a model's outcome, which --case can recode."""
        return self._first_placeholder in (*_STATUS_BEFORE_MARKERS, "depvar")

    @property
    def takes_markers(self) -> bool:
        """Whether the rest of the varlist are markers, which --low can reverse."""
        return self._first_placeholder in _STATUS_BEFORE_MARKERS

    @property
    def _first_placeholder(self) -> str:
        words = "".join(self.usage[:1]).removeprefix(f"{self.name.lower()} ").split()
        return "".join(words[:1])


def best_match(grammars: Iterable[Grammar], first: str, second: str) -> Grammar | None:
    """The command that a line's first two words name: `matrix list` rather than `matrix`."""
    one_word = None
    for grammar in grammars:
        name, _, subcommand = grammar.name.partition(" ")
        if abbreviates(first, name):
            if subcommand and abbreviates(second, subcommand):
                return grammar
            one_word = one_word or (None if subcommand else grammar)
    return one_word
