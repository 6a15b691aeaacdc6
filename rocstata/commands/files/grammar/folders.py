"""The commands for folders, and for erasing files."""

from rocstata.syntax.grammar import Conduct, Grammar, InShell
from rocstata.syntax.options import Option


def _quiet(name: str, runner: str, summary: str, usage: str, writes: str, *options: Option) -> Grammar:
    return Grammar(
        name,
        f"files.folders:{runner}",
        summary,
        (usage,),
        options,
        raw=not options,
        conduct=Conduct(writes=writes, reports=False),
        in_shell=InShell(needs_data=False),
    )


GRAMMARS = (
    _quiet("cd", "run_cd", "Change the session's working folder.", "cd folder", "folder"),
    _quiet("chdir", "run_cd", "The same as cd.", "chdir folder", "folder"),
    _quiet("pwd", "run_pwd", "Show the working folder.", "pwd", "")._replace(raw=False, takes_body=False),
    _quiet(
        "mkdir",
        "run_mkdir",
        "Make a folder.",
        "mkdir folder [, public]",
        "presence:<first>",
        Option("PUBlic", "let everyone read it"),
    ),
    _quiet("rmdir", "run_rmdir", "Remove an empty folder.", "rmdir folder", "presence:<first>"),
    _quiet("erase", "run_erase", "Erase a file.", "erase filename", "presence:<first>"),
    _quiet("rm", "run_erase", "The same as erase.", "rm filename", "presence:<first>"),
)
