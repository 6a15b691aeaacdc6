"""What a command accepts, declared as data. Parsing, --help and the reference page all read this."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates


class Needs(NamedTuple):
    """A rule that `option` may be given only with `needed`. Either may be `name(value)`, or `weights`."""

    option: str
    needed: str
    message: str = "{second} must be specified if {first} is specified"


class Excludes(NamedTuple):
    """A rule that `option` and `other` may not be given together."""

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


class AfterFit(NamedTuple):
    """For a grammar that is reached only through a fit: the `command` that is typed, and after which `fits`."""

    command: str
    fits: str


class Conduct(NamedTuple):
    """What the interpreter must know of a command, above all for when it cannot be run.

    writes: all that it can write, in the words of syntax/effects.py. That becomes unknown if it is not run.
    reports: it prints a result, so a do-file in which it is withheld ends with exit status 1.
    changes_data: it changes the data, and what it prints is only a message about that.
    any_order: apart from `in` and its expressions, what it does is the same in any order of the rows.
    by: after `by`, it is run once for all the "rows", or once for each of the "groups". None refuses `by`, as
        Stata does; "lacking" says that Stata allows it and we do not.
    spaces_groups: after `by`, a blank line parts the output of one group from the next.
    roc_result: it is an ROC analysis, or one of a test's accuracy. Runs count how many of these they gave.
    counts_left_out: an analysis that prints how many rows it left out for a missing value.
    follows_svy: it honours a survey's design, so `svy:` may lead it. A model declares this among its prefixes.
    """

    writes: str = "everything"
    reports: bool = True
    changes_data: bool = False
    any_order: bool = False
    by: Literal["rows", "groups", "lacking"] | None = None
    spaces_groups: bool = True
    roc_result: bool = False
    counts_left_out: bool = False
    follows_svy: bool = False


class InShell(NamedTuple):
    """What the shell's flags must know of a command.

    needs_data: a data file follows its name. False for one such as `display` or `use`.
    writes_file: its `using`, or else its body, names a file to write, which no flag may name too.
    takes_status: its varlist starts with the true status or a model's outcome, which --case can recode.
    takes_markers: its varlist, or the rest of it, are markers, which --low can reverse.
    takes_follow_up: it reads data that have been stset, which --time and --event can do.
    spells_out_cases: its sentences say what a case is, so --case also labels the status that it makes.
    """

    needs_data: bool = True
    writes_file: bool = False
    takes_status: bool = False
    takes_markers: bool = False
    takes_follow_up: bool = False
    spells_out_cases: bool = False

    @property
    def is_recodable(self) -> bool:
        return self.takes_status or self.takes_markers


STATUS_AND_MARKERS = InShell(takes_status=True, takes_markers=True)
OUTCOME_FIRST = InShell(takes_status=True)


class InLogs(NamedTuple):
    """What `verify` must know of a command to compare its output with a log.

    manages: all that the command works on is graphs or logs, which are not compared.
    prints_own_text: its words are the user's, so a change in them is no mere matter of layout.
    own_layout: Stata's layout is not known, so a log's figures cannot be matched with ours.
    data: it "loads" them from a file, for which --data can stand in, or "starts" them where there may be none.
    logging: it "opens", "pauses" or "closes" a log, so lines may be missing around it.
    of_installation: whether it succeeds depends on what is installed, so Stata's refusal is no result.
    numerical_derivatives: Stata fits its model with these, so its stored results are noisy in the sixth digit.
    """

    manages: Literal["graphs", "logs"] | None = None
    prints_own_text: bool = False
    own_layout: bool = False
    data: Literal["loads", "starts"] | None = None
    logging: Literal["opens", "pauses", "closes"] | None = None
    of_installation: bool = False
    numerical_derivatives: bool = False


class Grammar(NamedTuple):
    """One command: how it is typed, and which function runs it.

    spelling: one or two words, with capitals for the shortest form, as in `GRaph export`.
    runner: `module:function` under rocstata.commands, imported only when the command runs.

    For help and the reference:
    usage: whole lines that start with the name.
    examples: shell commands that run beside examples/, or Stata lines. The tests run each.

    For the parser:
    weights: the kinds allowed, the default first.
    raw: the command reads all the text after its name itself, as `display` does.
    takes_body: words may stand between the name and the qualifiers or options.
    lacks: the options that Stata's command has and ours has not, as in "NOCONstant CONSTraints".
        "ALLstring()" says that we have the option, but not with an argument.
    prefix: another command follows its name ("word") or its first colon ("colon"), as `call.inner`.
    block: the lines that belong to it: commands in "braces", "commands" up to `end`, or other "text" up to `end`.
    """

    spelling: str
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
    takes_body: bool = True
    lacks: str = ""
    prefix: Literal["word", "colon"] | None = None
    block: Literal["braces", "commands", "text"] | None = None
    drawing: Drawing | None = None
    dialect: Dialect | None = None
    after: AfterFit | None = None
    conduct: Conduct = Conduct()
    in_shell: InShell = InShell()
    in_logs: InLogs = InLogs()

    @property
    def name(self) -> str:
        """The name in full and in lower case, as in `graph export`."""
        return self.spelling.lower()

    def with_conduct(self, **changes: Any) -> "Grammar":
        """The same command, with these fields of its conduct changed."""
        return self._replace(conduct=self.conduct._replace(**changes))


def best_match(grammars: Iterable[Grammar], first: str, second: str) -> Grammar | None:
    """The command that a line's first two words name: `matrix list` rather than `matrix`."""
    one_word = None
    for grammar in grammars:
        name, _, subcommand = grammar.spelling.partition(" ")
        if abbreviates(first, name):
            if subcommand and abbreviates(second, subcommand):
                return grammar
            one_word = one_word or (None if subcommand else grammar)
    return one_word
