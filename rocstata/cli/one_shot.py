"""Running a command from the shell: read the data, run the lines, write the files."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from rocstata.cli.flags import Flags
from rocstata.cli.headings import ambiguity_notes, with_variable_names
from rocstata.cli.outputs import Outputs
from rocstata.cli.precautions import check_targets, warn_of_lost_comparison
from rocstata.cli.shell_session import ShellSession, without_macros
from rocstata.data.dataset import Dataset
from rocstata.data.readers.read import locate, read_dataset
from rocstata.errors import StataError
from rocstata.interpreter.session import Session
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_NOT_FOUND = 601


def run_lines(
    data: str | None, lines: Sequence[str], calls: Sequence[Call], flags: Flags, loaded: Dataset | None
) -> int:
    """Run the main line and those of --then. `calls` are these and the lines of --first, as parsed.

    `loaded` are the data, if they had to be read before the main line could be parsed.
    """
    writes = any(call.draws or call.grammar.in_shell.writes_file for call in calls)
    outputs = Outputs(flags, [] if data is None else [locate(data)], lines_may_write=writes)
    check_targets(calls, outputs)
    session = outputs.new_session()
    context = session.context
    if data is not None:
        context.data = read_for(data, [*flags.first, *lines], flags) if loaded is None else loaded
        context.files.readings.add((context.data.file_kind, flags.read_options))
    for call in calls[:1]:
        warn_of_lost_comparison(call, context)
    for call in calls:
        for note in ambiguity_notes(call, context.data):
            context.console.note(note)
    try:
        prepare(session, data, flags, outputs)
        _run_echoed(_with_flags_applied(lines, flags, context), session, outputs)
    finally:
        session.close()
    return outputs.finish(session, title=lines[0] if data is None else data_title(lines[0], data))


def _with_flags_applied(lines: Sequence[str], flags: Flags, context: Context) -> Iterator[str]:
    """The lines to run: these, and those that do what --time, --case and their like ask. Each is run in its turn."""
    if flags.time:
        from rocstata.interpreter.follow_up_flags import with_follow_up

        lines = yield from with_follow_up(lines, flags.time, flags.event, flags.competing, context)
    if flags.case or flags.low:
        from rocstata.interpreter.derived_variables import Coding

        yield from Coding(context, flags.case, flags.control, flags.low).applied(lines, are_all=True)
    else:
        yield from lines


def prepare(session: Session, data: str | None, flags: Flags, outputs: Outputs) -> None:
    """Show in the log how the data, which are in memory, were read. Then run --seed and --first."""
    if data is not None and session.context.data.file_kind == "dta":
        session.context.data_file = locate(data)  # as after the `use` that the log shows
    if data is not None and (flags.log or flags.report):
        from rocstata.data.readers.loading_lines import loading_lines

        for line in loading_lines(data, session.context.data):
            outputs.echo(line, session.context)
    seeding = [] if flags.seed is None else [f"set seed {flags.seed}"]
    _run_echoed([*seeding, *flags.first], session, outputs)


def prepare_for_statements(session: ShellSession, data: str | None, flags: Flags, outputs: Outputs) -> None:
    """Read the data whole and apply the flags, before a do-file or the prompt."""
    from rocstata.commands.files.read import load_file

    context = session.context
    if data is not None:
        context.data = load_file(data, context, flags.read_options)
    prepare(session, data, flags, outputs)
    outputs.log += ["\n"] * bool(outputs.log)
    if flags.case or flags.low:
        from rocstata.interpreter.derived_variables import Coding

        session.coding = Coding(context, flags.case, flags.control, flags.low)


def data_title(subject: str, data: str) -> str:
    """A report's title, such as `roctab: study.dta`."""
    return f"{subject.split()[0].rstrip(',')}: {'standard input' if data == '-' else data}"


def _run_echoed(lines: Iterable[str], session: Session, outputs: Outputs) -> None:
    """Run the lines, and show each in the log.

    These lines have no macros, so the log guards each `$` that Stata would take for one.
    """
    context = session.context
    for line in lines:
        shown = with_variable_names(line, context.data, context.settings.version)
        outputs.echo(without_macros(shown), context)
        session.execute(line)


def read_for(data: str, lines: Sequence[str], flags: Flags) -> Dataset:
    """Read the file: at once the columns that these lines seem to use, and any other when it is needed."""
    texts = [*lines, flags.time or "", *flags.event, *flags.competing]
    try:
        return read_dataset(data, flags.read_options, wanted=None if flags.save else _named_in(texts))
    except StataError as error:
        if error.code == _NOT_FOUND and error.hint is None and "." not in data:
            error.hint = "the data file comes first, then the Stata line"
        raise


def _named_in(lines: Sequence[str]) -> Callable[[str], bool] | None:
    """A guess at the columns that the lines use. Any other is read later, if it turns out to be needed."""
    text = " ".join(lines).casefold()
    if re.search(r"[^\W\d]\w*\s*-\s*[^\W\d]|_all", text):
        return None
    stems = tuple(re.findall(r"[^\W\d]\w*(?=[*?~])", text))
    words = set(re.findall(r"\w+", text))
    return lambda name: name.casefold() in words or name.casefold().startswith(stems)
