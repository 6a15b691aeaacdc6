"""The files that --log, --report, --json, --table, --graph and --save ask for.

All are written at the end, or none is. Only the report is also written when a do-file has failed.
"""

import os
from collections.abc import Iterable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rocstata.cli.flags import Flags, as_path
from rocstata.cli.idle_flags import idle_reading_flags
from rocstata.cli.records import JsonRecord
from rocstata.cli.shell_session import ShellSession
from rocstata.cli.terminal import FAILED, terminal_console, write_output, write_output_while_read
from rocstata.disk import Content, is_stream
from rocstata.files import (
    check_writable,
    full_path,
    same_file,
    write_files,
    write_under_free_name,
)
from rocstata.interpreter.omissions import summary
from rocstata.interpreter.session import Policy, Session
from rocstata.render.echo import echoed
from rocstata.render.printable import printable
from rocstata.report.contents import REPORT_SUFFIXES, TABLE_SUFFIXES, report_content, tables_content
from rocstata.results.stored import Analysis
from rocstata.runtime.context import Context
from rocstata.typed_paths import spelt_as, with_default_suffix
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.report.kept_analysis import KeptAnalysis

_NAMES = ("log", "report", "json", "table", "graph", "save")
_SUFFIXES = {
    "--report": REPORT_SUFFIXES,
    "--table": TABLE_SUFFIXES,
    "--graph": (".png", ".pdf", ".svg", ".eps", ".tif", ".tiff", ".jpg", ".jpeg"),
    "--save": (".dta", ".csv"),
}


class Outputs:
    """The files that a run's flags ask for. They lie outside the session's workspace, so no `cd` moves them."""

    def __init__(self, flags: Flags, inputs: Iterable[Path | None], *, lines_may_write: bool = False) -> None:
        """Check the targets now, before any long work. `lines_may_write`: the run may make files of its own."""
        self._flags = flags
        self._prints_json = flags.json == "-"
        names = {f"--{name}": getattr(flags, name) for name in _NAMES}
        self.targets = {
            flag: _target(flag, name)
            for flag, name in names.items()
            if name is not None and (flag, name) != ("--json", "-")
        }
        self._print = write_output_while_read if self.targets or lines_may_write else write_output
        self.log: list[str] = []
        self._journal = None
        if flags.report:
            from rocstata.report.journal import Journal

            self._journal = Journal()
        self._json = JsonRecord()
        self._analyses: list[KeptAnalysis] = []
        self.refuse_to_overwrite(inputs)
        for (first, one), (second, other) in combinations(self.targets.items(), 2):
            if same_file(one, other) and not (is_stream(one) and is_stream(other)):
                raise click.UsageError(f"{first} and {second} name the same file, {other}")
        for path in self.targets.values():
            check_writable(path)

    def new_session(self, policy: Policy = Policy()) -> ShellSession:  # noqa: B008 - it is a tuple
        """A session on the terminal whose output and results reach these files."""
        console = terminal_console(shows_output=not self._prints_json, write=self._print)
        if self._flags.log:
            console.sinks.append(self.log.append)
        session = ShellSession(self._flags.settings, console, policy, self._journal)
        context = session.context
        context.files.read_options = self._flags.read_options
        context.recording.record = partial(self._record, context)
        context.recording.collects_tables = bool(self._flags.table or self._flags.report)
        files = {full_path(path): flag for flag, path in self.targets.items() if not is_stream(path)}
        context.workspace.reserved.update(files)
        return session

    def echo(self, command: str, context: Context) -> None:
        """Show in the log a command that came from the words or flags, after a blank line unless it is the first."""
        lines = [""] * bool(self.log) + echoed(command, context.settings.linesize)
        self.log += [f"{printable(line)}\n" for line in lines]
        if self._journal:
            self._journal.begin(command)

    def refuse_clash(self, path: Path, command: str) -> None:
        """Refuse a flag that names the file which this command is sure to write."""
        for flag, target in self.targets.items():
            if same_file(path, target) and not is_stream(target):
                raise click.UsageError(f"{flag} and {command} name the same file, {target}")

    def finish(self, session: Session, title: str, do_file: str = "") -> int:
        """Tell of the lines that did not run, write the files if none of those mattered, and give the exit status."""
        context = session.context
        for line in summary(session.omissions.values(), do_file):
            context.console.note(line)
        if not session.has_losses:
            try:
                self.write(context, title)
                return 0
            except Unknown as unknown:
                flags = [flag for flag in self.targets if flag != "--report"]
                context.console.note(f"error: {' and '.join(flags)} wrote nothing: {unknown}")
        self.write_report(context, title)
        return FAILED

    def write_report(self, context: Context, title: str) -> None:
        """Write the report alone, if one was asked for."""
        if path := self.targets.get("--report"):
            self.refuse_to_overwrite(context.files.read)
            write_files([(path, self._content("--report", path, context, title))])

    def _record(self, context: Context, analysis: Analysis) -> None:
        """Keep an analysis for --json, --table or --report.

        Only what a flag asks for is kept, so that a long loop needs no more memory than its first turn.
        """
        if self._flags.json and not analysis.is_descriptive:
            self._json.add(analysis)
        journal = None if context.console.quiet else self._journal
        if self._flags.table or journal:
            from rocstata.report.kept_analysis import KeptAnalysis

            kept = KeptAnalysis(analysis, context.data)
            if self._flags.table:
                kept.settle()
                self._analyses.append(kept)
            if journal:
                journal.add_analysis(kept)

    def write(self, context: Context, title: str) -> None:
        for warning in idle_reading_flags(self._flags.read_options, context.files.readings):
            context.console.note(warning)
        self.refuse_to_overwrite(context.files.read)
        outputs = [(path, self._content(flag, path, context, title)) for flag, path in self.targets.items()]
        stray_graphs = []
        if context.graphs.unexported:
            from rocstata.commands.graph.output import unexported_graphs

            stray_graphs = unexported_graphs(context)
        for block in self._json.blocks() if self._prints_json else ():
            self._print(block.decode())
        for name, content in stray_graphs:
            path = write_under_free_name(name, content)
            context.console.note(f"note: graph written to {path}; --graph FILE chooses the name")
        write_files(outputs)  # last, so that a file which is open elsewhere costs no graph

    def _content(self, flag: str, path: Path, context: Context, title: str) -> Content:
        if flag == "--report" and self._journal:
            return report_content(path, title, self._journal, context)
        if flag == "--graph":
            from rocstata.commands.graph.output import last_graph_bytes

            return last_graph_bytes(context, path.suffix.lower())
        if flag == "--save":
            from rocstata.data.writers.write import dataset_bytes

            context.data.require_all()
            return dataset_bytes(context.data, path.suffix.lower())
        if flag == "--table":
            return tables_content(path, title, self._analyses)
        return "".join(self.log).encode() if flag == "--log" else self._json.blocks()

    def refuse_to_overwrite(self, inputs: Iterable[Path | None]) -> None:
        redirected = [path for path in self.targets.values() if _is_standard_input(path)]
        for source in filter(None, [*inputs, *redirected]):
            for flag, path in self.targets.items():
                if same_file(path, source):
                    raise click.UsageError(f"{flag} would overwrite the input file {source}")


def _target(flag: str, name: str) -> Path:
    if name == "-":
        raise click.UsageError(f"{flag} needs a file name; only --json can print to standard output")
    path = as_path(name)
    if flag == "--save":
        expanded = Path(os.path.expanduser(path))  # noqa: PTH111 - as in files.py
        path = with_default_suffix(spelt_as(name, expanded), ".dta")
    if flag in _SUFFIXES and path.suffix.lower() not in _SUFFIXES[flag]:
        raise click.UsageError(f"{flag} {name}: the name must end in one of {' '.join(_SUFFIXES[flag])}")
    return path


def _is_standard_input(path: Path) -> bool:
    try:
        return path.is_file() and os.path.samestat(path.stat(), os.fstat(0))
    except OSError:
        return False
