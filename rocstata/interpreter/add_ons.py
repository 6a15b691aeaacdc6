"""Running an add-on: a command that an ado-file defines. If it uses what we lack, the whole call is passed over."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from pathlib import Path

from rocstata.commands.files.read import file_text
from rocstata.errors import StataError, Unsupported
from rocstata.files import full_path, named_path
from rocstata.interpreter.jumps import Exit, PossibleJump
from rocstata.interpreter.lines import find_command, first_word
from rocstata.interpreter.omissions import Omission
from rocstata.interpreter.policy import Refusal
from rocstata.interpreter.programs import called, run_program
from rocstata.interpreter.session import Session
from rocstata.interpreter.snapshot import Snapshot
from rocstata.results.stored import Analysis
from rocstata.runtime.context import Context
from rocstata.runtime.frames import Frame, Program
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import unquote
from rocstata.unknown import Cause, Named, Unknown

_STATAS_OWN_FOLDERS = ("BASE", "SITE", "PERSONAL", "PLUS", "OLDPLACE", "UPDATES", "STATA")


def run_adopath(call: Call, session: Session) -> None:
    """Change the folders to search: `+` adds one last, `++` first, and `-` removes it. No list is printed."""
    folders = session.ado_files.folders
    name = unquote(call.body.lstrip("+- "))
    sign = call.body[: len(call.body) - len(call.body.lstrip("+-"))]
    if sign not in ("+", "++", "-", "") or bool(sign) != bool(name):
        raise invalid_syntax(call)
    if not sign or name in _STATAS_OWN_FOLDERS or (sign == "-" and name.isdecimal()):
        return
    folder = named_path(name)
    folders[:] = [each for each in folders if each != folder]
    if sign != "-":
        folders.insert(0 if sign == "++" else len(folders), folder)


def run_sysdir_set(call: Call, session: Session) -> None:
    """Search the folder of `sysdir set PLUS folder` too, since Stata's search path then holds it."""
    codeword = first_word(call.body)
    if codeword.upper() not in _STATAS_OWN_FOLDERS:
        raise invalid_syntax(call)
    session.ado_files.folders.append(named_path(unquote(call.body.removeprefix(codeword).strip())))


def call_add_on(call: Call, session: Session) -> None:
    """Run the add-on, and let its output through only if every line that matters could be run."""
    context, name = session.context, first_word(call.text)
    if session.lacks_in_add_on is not None:  # the outermost call decides for those that it makes
        _run(name, call, session)
        return
    # What an add-on of the passed-over table writes is declared there, more narrowly than its own lines would show.
    snapshot = Snapshot(session) if find_command(call.text) else None
    earlier, tally = dict(session.omissions), deepcopy(session.roc_count)
    with _held_back(context) as (output, analyses):
        lack = _first_lack(name, call, session, is_listed=snapshot is not None)
        if not lack:
            return
        output.clear()
        analyses.clear()
    inner = [omission for key, omission in session.omissions.items() if omission != earlier.get(key)]
    roc_results = session.roc_count.total - tally.total
    if snapshot:
        snapshot.restore()
    session.omissions, session.roc_count = earlier, tally
    if snapshot or not session.may_go_on():
        raise Unsupported(f"its ado-file uses what rocstata lacks: {lack}", 199)
    session.record(_as_one_omission(name, lack, inner, roc_results, session))


def _first_lack(name: str, call: Call, session: Session, is_listed: bool) -> str:
    """Run the call, and name the first thing in it that we lack. In a listed add-on, any error counts as such."""
    lacks = session.lacks_in_add_on = list[str]()
    try:
        _run(name, call, session)
    except Refusal:
        raise
    except (Unknown, PossibleJump):  # whether it ran to its end is unknown
        if not (is_listed and lacks):
            raise
    except StataError as error:
        if not is_listed:
            raise
        lacks.append(" ".join(error.message.split()) or f"r({error.code})")
    finally:
        session.lacks_in_add_on = None
    return lacks[0] if lacks else ""


def _as_one_omission(
    name: str, lack: str, inner: list[Omission], roc_results: int, session: Session
) -> Omission:
    place = session.statement.place if session.statement else None
    return Omission(
        place,
        name,
        Cause(name, place),
        commands=(name,),
        results=(name,) if roc_results else (),
        files=tuple(file for each in inner for file in each.files),
        lack=f"its ado-file uses what rocstata lacks: {lack}",
        roc_results=roc_results,
    )


def _run(name: str, call: Call, session: Session) -> None:
    named = session.context.named
    if named.programs.holds(name):  # `do` or `run` has defined it
        run_program(named.programs[name], call.body, session)
        return
    own = session.ado_files.loaded.get(name) or _load(name, session)
    with _in_scope(own, named.programs):
        run_program(own[name], call.body, session)


def _load(name: str, session: Session) -> dict[str, Program]:
    """Run the ado-file silently, and keep the programs that it defines apart from the user's."""
    context = session.context
    path, text = file_text(str(session.ado_files.file_of(name) or Path(name)), ".ado", context)
    users, own = context.named.programs, Named[Program]("program")
    # Mata code at the file's end is only compiled there, so what is lacking counts only once a program runs.
    lacks = session.lacks_in_add_on
    context.named.programs, session.lacks_in_add_on = own, []
    try:
        with context.console.silenced(), called(Frame(), "", session), suppress(Exit):
            session.run_file(text, path, echo=False)
    finally:
        context.named.programs, session.lacks_in_add_on = users, lacks
    if not own.holds(name):
        raise StataError(
            f"command {name} is unrecognized", 199, f"{full_path(Path(path))} does not define it"
        )
    session.ado_files.loaded[name] = own.held()
    return own.held()


@contextmanager
def _in_scope(own: dict[str, Program], programs: Named[Program]) -> Iterator[None]:
    """Make an ado-file's programs callable meanwhile, in place of any of the same names."""
    hidden = {name: program for name, program in programs.held().items() if name in own}
    programs.update(own)
    try:
        yield
    finally:
        for name in own:
            programs.discard(name)
        programs.update(hidden)


@contextmanager
def _held_back(context: Context) -> Iterator[tuple[list[str], list[Analysis]]]:
    """Gather what is printed and recorded meanwhile, and pass on at the end whatever is left in the two lists."""
    console, recording = context.console, context.recording
    output, analyses = list[str](), list[Analysis]()
    record, recording.record = recording.record, analyses.append
    try:
        with console.held_in(output):
            yield output, analyses
    finally:
        recording.record = record
        for analysis in analyses:
            record(analysis)
