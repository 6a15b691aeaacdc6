"""The commands that keep a log."""

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.syntax.arguments import NEWVAR
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InLogs
from rocstata.syntax.options import Option

GRAMMARS = (
    Grammar(
        "log using",
        "files.logs:open_log",
        "Copy the output to a file.",
        ("log using filename [, options]",),
        (
            REPLACE_FILE,
            Option("append", "add to the file"),
            Option("Text", "write plain text; implied by a name that ends in .log or .txt"),
            Option("Smcl", "write SMCL"),
            Option("name", "name the log, to have several open", NEWVAR._replace(placeholder="name")),
            Option("NOMSG", "leave out the opening lines"),
        ),
        (Excludes("replace", "append"), Excludes("text", "smcl")),
        in_logs=InLogs(manages="logs", logging="opens"),
        conduct=Conduct(writes="file:<first> log", reports=False),
    ),
    Grammar(
        "log OFf",
        "files.logs:pause_log",
        "Stop copying the output to a log, and leave it open.",
        ("log off [name]",),
        in_logs=InLogs(manages="logs", logging="pauses"),
        conduct=Conduct(writes="log", reports=False),
    ),
    Grammar(
        "log on",
        "files.logs:resume_log",
        "Go on with a log after log off.",
        ("log on [name]",),
        in_logs=InLogs(manages="logs"),
        conduct=Conduct(writes="log", reports=False),
    ),
    Grammar(
        "log Close",
        "files.logs:close_log",
        "Close a log and write it.",
        ("log close [name|_all]",),
        in_logs=InLogs(manages="logs", logging="closes"),
        conduct=Conduct(writes="log", reports=False),
    ),
)
