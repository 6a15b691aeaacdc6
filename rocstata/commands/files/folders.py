"""`cd`, `pwd`, `mkdir`, `rmdir` and `erase`. They go through the workspace, and never move the process."""

import os
from pathlib import Path

from rocstata.errors import StataError
from rocstata.files import named_path
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import unquote


def run_cd(call: Call, context: Context) -> None:
    """Change the working folder. With none named, Stata stays where it is on Windows, and goes home elsewhere."""
    workspace = context.workspace
    path = typed_path(call.body or ("." if os.name == "nt" else "~"))
    if not workspace.is_folder(path):
        hint = "there is no such folder here; rocstata do --skip cd stays in the working folder"
        raise StataError(f"unable to change to {unquote(call.body)}", 170, hint)
    workspace.folder, workspace.unknown_folder = Path(os.path.realpath(workspace.located(path))), None
    run_pwd(call, context)


def run_pwd(call: Call, context: Context) -> None:
    context.console.show([str(context.stored_value("c", "pwd"))])


def run_mkdir(call: Call, context: Context) -> None:
    path = typed_path(call.body)
    try:
        context.workspace.make_folder(path)
        if "public" in call.options:
            made = context.workspace.target(path)
            made.chmod(made.stat().st_mode | 0o055)
    except OSError as error:
        raise StataError(f"could not create directory {unquote(call.body)}", 693, _cause(error)) from None


def run_rmdir(call: Call, context: Context) -> None:
    try:
        context.workspace.remove_folder(typed_path(call.body))
    except OSError as error:
        raise StataError(f"could not remove directory {unquote(call.body)}", 693, _cause(error)) from None


def run_erase(call: Call, context: Context) -> None:
    name = unquote(call.body)
    if name == call.body and len(name.split()) > 1:
        raise StataError(
            f"invalid '{name.split()[1]}'", hint="put a file name that has blanks in double quotes"
        )
    try:
        context.workspace.erase(typed_path(call.body))
    except FileNotFoundError:
        raise StataError(f"file {name} not found", 601) from None
    except OSError as error:
        raise StataError(f"file {name} could not be erased", 693, _cause(error)) from None


def typed_path(text: str) -> Path:
    return named_path(unquote(text))


def entries_of(folder: str, kind: str, context: Context) -> list[str]:
    """The names in a folder that are each a "file", a "dir" or "other", in order."""
    context.workspace.unknown_files.meet_any()
    try:
        with os.scandir(context.workspace.located(typed_path(folder or "."))) as entries:
            kinds = {
                each.name: "file" if each.is_file() else "dir" if each.is_dir() else "other"
                for each in entries
            }
    except OSError as error:
        raise StataError(f"directory {folder} not found", 601, _cause(error)) from None
    return sorted(name for name in kinds if kinds[name] == kind)


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
