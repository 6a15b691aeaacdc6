"""The files that --log, --json, --graph and --save ask for. All are written at the end, or none is."""

import os
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

import click

from rocstata.cli.flags import Flags, as_path
from rocstata.cli.terminal import FAILED, write_output
from rocstata.disk import is_stream
from rocstata.files import check_writable, same_file, with_default_suffix, write_files, write_under_free_name
from rocstata.interpreter.omissions import summary
from rocstata.interpreter.session import Session
from rocstata.runtime.context import Context
from rocstata.unknown import Unknown

_SUFFIXES = {"--graph": (".png", ".pdf", ".svg", ".eps"), "--save": (".dta", ".csv")}


class Outputs:
    def __init__(self, flags: Flags, inputs: Iterable[Path | None]) -> None:
        """Check the targets now, before any long work."""
        self.prints_json = flags.json == "-"
        names = {"--log": flags.log, "--json": flags.json, "--graph": flags.graph, "--save": flags.save}
        self.targets = {
            flag: _target(flag, name)
            for flag, name in names.items()
            if name is not None and (flag, name) != ("--json", "-")
        }
        self.log: list[str] = []
        self._refuse_to_overwrite(inputs)
        for (first, one), (second, other) in combinations(self.targets.items(), 2):
            if same_file(one, other) and not is_stream(one):
                raise click.UsageError(f"{first} and {second} name the same file, {other}")
        for path in self.targets.values():
            check_writable(path)

    def finish(self, session: Session, do_file: str = "") -> int:
        """Tell of the lines that did not run, write the files if none of those mattered, and give the exit status."""
        for line in summary(session.omissions.values(), do_file):
            session.context.console.note(line)
        if any(omission.fails_run for omission in session.omissions.values()):
            return FAILED
        try:
            self._write(session.context)
        except Unknown as unknown:
            session.context.console.note(f"error: {' and '.join(self.targets)} wrote nothing: {unknown}")
            return FAILED
        return 0

    def _write(self, context: Context) -> None:
        self._refuse_to_overwrite(context.files_read)
        outputs = [(path, self._content(flag, path, context)) for flag, path in self.targets.items()]
        stray_graphs = []
        if context.graphs.unexported:
            from rocstata.commands.graph.output import unexported_graphs

            stray_graphs = unexported_graphs(context)
        if self.prints_json:
            write_output(_json(context))
        write_files(outputs)
        for name, content in stray_graphs:
            path = write_under_free_name(name, content)
            context.console.note(f"note: graph written to {path}; --graph FILE chooses the name")

    def _content(self, flag: str, path: Path, context: Context) -> bytes:
        if flag == "--graph":
            from rocstata.commands.graph.output import last_graph_bytes

            return last_graph_bytes(context, path.suffix.lower())
        if flag == "--save":
            from rocstata.data.writers.write import dataset_bytes

            context.data.require_all()
            return dataset_bytes(context.data, path.suffix.lower())
        return ("".join(self.log) if flag == "--log" else _json(context)).encode()

    def _refuse_to_overwrite(self, inputs: Iterable[Path | None]) -> None:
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
        path = with_default_suffix(Path(os.path.expanduser(path)), ".dta")  # noqa: PTH111
    if flag in _SUFFIXES and path.suffix.lower() not in _SUFFIXES[flag]:
        raise click.UsageError(f"{flag} {name}: the name must end in one of {' '.join(_SUFFIXES[flag])}")
    return path


def _is_standard_input(path: Path) -> bool:
    try:
        return path.is_file() and os.path.samestat(path.stat(), os.fstat(0))
    except OSError:
        return False


def _json(context: Context) -> str:
    from rocstata.render.stored_json import results_json

    return results_json(context.analyses)
