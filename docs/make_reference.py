"""Write the pages of reference/commands/ from the tables that the program runs on: `make reference`."""

import re
from inspect import cleandoc
from itertools import groupby
from pathlib import Path

import click

from rocstata import limits
from rocstata.cli.analysis import analysis_command
from rocstata.cli.catalogue import families, is_shell_example, title_of
from rocstata.cli.group import tool_command
from rocstata.cli.help import TOOLS
from rocstata.commands.programming.macro_functions import MACRO_FUNCTIONS
from rocstata.commands.registry import SHELL_COMMANDS
from rocstata.data.functions.table import LACKING, SUBJECTS
from rocstata.interpreter.passed_over import passed_over_grammars
from rocstata.runtime.matrix_values import MATRIX_FUNCTIONS
from rocstata.runtime.system_values import SYSTEM_NAMES

DOCS = Path(__file__).parent
FOLDER = DOCS / "reference" / "commands"
# The pages that hold each family's rules, limits and differences from Stata.
GUIDES = {
    "roc": ("explanation/methods.md", "how-to/more-from-a-curve.md", "explanation/agreement.md"),
    "accuracy": ("how-to/cutpoints.md", "how-to/sample-sizes.md"),
    "models": ("reference/model-rules.md",),
    "validation": ("tutorials/validate-a-model.md", "explanation/methods.md"),
    "survival": ("tutorials/time-to-event.md", "reference/model-rules.md"),
    "survey": ("how-to/clusters-and-surveys.md", "reference/model-rules.md"),
    "multilevel": ("how-to/clusters-and-surveys.md", "reference/model-rules.md"),
    "resampling": ("how-to/bootstrap.md",),
    "summaries": ("explanation/agreement.md",),
    "data": ("reference/data-rules.md",),
    "files": ("how-to/data-files.md",),
    "graph": ("how-to/graphs.md",),
    "programming": ("reference/programming.md",),
    "control": ("how-to/do-files.md",),
}
BY = {
    "rows": " After `by`, it works within the groups.",
    "groups": " After `by`, it runs once for each group.",
}
NOTATION = """\
Brackets mark what may be left out, and `|` parts the choices. Capitals mark the shortest form of an option, and one
without capitals is spelled in full. [Lines and quoting](../../how-to/shell.md) explains how a line is
typed in a shell, and [Graph options](../graph-options.md) lists the `graph_options`.

In the ROC commands, `refvar` or `d` is the true status: 1 for a case and 0 for a control. A `classvar` or `y1` is a
marker, whose high values point to a case. `fw`, `aw`, `iw` and `pw` are Stata's frequency, analytic, importance and
sampling weights; their brackets are typed, as in `[fw=count]`."""


def plain(text):
    """Escape what Markdown would take for markup, outside backquotes."""
    return re.sub(r"(`[^`]*`)|[*\\~$<]|(?<!\w)_", lambda match: match[1] or f"\\{match[0]}", text)


def code(text):
    return f"`` {text} ``" if "`" in text else f"`{text}`"


def codes(names):
    return ", ".join(map(code, names))


def anchor(heading):
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


def block(language, lines):
    return "\n".join([f"```{language}", *lines, "```"])


def table(titles, rows):
    def line(cells):
        return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"

    return "\n".join([line(titles), "|---" * len(titles) + "|", *map(line, rows)])


def page(title, paragraphs):
    origin = "<!-- Written by `make reference`. Do not edit. -->"
    return "\n\n".join([f"# {title}", origin, *filter(None, paragraphs)]) + "\n"


def guide_links(names):
    """Each link is worded by its page's own title."""
    pages = [DOCS / name for name in names if (DOCS / name).exists()]
    titles = [each.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ") for each in pages]
    return ", ".join(
        f"[{title}](../../{each.relative_to(DOCS).as_posix()})"
        for title, each in zip(titles, pages, strict=True)
    )


def command_links(family, target=""):
    titles = sorted(map(title_of, family.grammars))
    return " · ".join(f"[{plain(title)}]({target}#{anchor(title)})" for title in titles)


def command_section(grammar, earlier):
    yield f"## {plain(title_of(grammar))}"
    shortest = " ".join(re.sub("(?<=[A-Z])[a-z]+", "", word) for word in grammar.spelling.split()).lower()
    yield (
        plain(grammar.summary)
        + f" Shortest form: `{shortest}`." * (shortest != grammar.name)
        + BY.get(grammar.conduct.by, "")
    )
    yield block("text", grammar.usage)
    twin = next((title_of(each) for each in earlier if each.options == grammar.options), None)
    if twin and len(grammar.options) > 3:
        yield f"The options are those of [{twin}](#{anchor(twin)})."
    elif grammar.options:
        alike = groupby(grammar.options, lambda each: each.help)
        rows = [(codes(each.usage for each in options), plain(meaning)) for meaning, options in alike]
        yield table(["option", "meaning"], rows)
    if grammar.lacks:
        yield f"Stata's options that rocstata lacks: {codes(grammar.lacks.lower().split())}."
    for is_shell, examples in groupby(grammar.examples, is_shell_example):
        yield block("sh" if is_shell else "text", examples)


def family_page(family):
    guides = guide_links(GUIDES.get(family.name, ()))
    yield "Part of the [command reference](README.md), which explains the notation." + (
        f" For the rules and the differences from Stata, see {guides}." if guides else ""
    )
    yield command_links(family)
    for place, grammar in enumerate(family.grammars):
        yield from command_section(grammar, family.grammars[:place])


def flags_of(command):
    """Each flag as it is typed, with its help."""
    context = click.Context(command)
    records = [each.get_help_record(context) for each in command.params if isinstance(each, click.Option)]
    return [(code(flag), plain(re.sub(r"\s+\[.*\]$", "", text))) for flag, text in filter(None, records)]


def flags_page():
    yield "A flag belongs to the shell command, and an option to the Stata line. Every command also takes `--help`."
    yield "## A Stata command"
    yield f"{codes(SHELL_COMMANDS)} are shell commands of their own. Any other follows `rocstata`."
    yield block("text", ["roctab DATA [LINE]... [FLAGS]", "rocstata COMMAND DATA [LINE]... [FLAGS]"])
    shared = flags_of(analysis_command("roctab"))
    yield table(["flag", "meaning"], shared)
    yield "A command that needs no data, such as `display` or `use`, takes no DATA, and has this flag too:"
    yield table(
        ["flag", "meaning"], [row for row in flags_of(analysis_command("display")) if row not in shared]
    )
    for name in TOOLS:
        command = tool_command(name)
        arguments = command.collect_usage_pieces(click.Context(command))[1:]
        rows = flags_of(command)
        yield f"## rocstata {name}"
        yield plain(cleandoc(command.help).partition("\n\n")[0])
        yield block("text", [" ".join(["rocstata", name, *arguments, *["[FLAGS]"] * bool(rows)])])
        if own := [row for row in rows if row not in shared]:
            yield table(["flag", "meaning"], own)
        if others := [flag for flag, text in rows if (flag, text) in shared]:
            yield f"As for [a Stata command](#a-stata-command): {', '.join(others)}."


def functions_page():
    guides = guide_links(["reference/expressions.md", "reference/programming.md"])
    yield (
        f"For the rules, see {guides}. Brackets mark optional "
        "arguments. The functions of `egen` are [in its syntax](data.md#egen)."
    )
    for subject, members in SUBJECTS.items():
        rows = [
            (code(each.usage), plain(each.summary), codes(f"{name}()" for name in each.synonyms))
            for each in members
        ]
        yield from [f"## {subject}", table(["function", "gives", "also"], rows)]
    yield "## Functions that give a matrix"
    yield f"These work only in a matrix expression: {codes(f'{name}()' for name in MATRIX_FUNCTIONS)}."
    yield "## Macro functions"
    yield "Each follows the colon of `local name :` or `` `: ' ``."
    rows = [(codes(each.usage.splitlines()), plain(each.summary)) for each in MACRO_FUNCTIONS]
    yield table(["function", "gives"], rows)
    yield "## System values"
    yield f"`c()` knows {codes(sorted(SYSTEM_NAMES, key=str.lower))}."


def limits_page():
    yield "A larger request is refused at once. So is one for which the system has no memory."
    every_limit = [each for each in vars(limits).values() if isinstance(each, limits.Limit)]
    yield table(["what", "at most"], [(limit.what, f"{limit.most:,}") for limit in every_limit])
    yield "`rocfit` takes at most 800 categories, as in Stata."


def passed_over_page():
    yield (
        "Stata has these, or its users often install them, and rocstata does not run them. A do-file passes "
        "over such a line, and withholds any result that needs what it would have written; see "
        f"{guide_links(['explanation/passed-over.md'])}. The options that rocstata lacks stand with "
        "[each command](README.md)."
    )
    yield "## Commands"
    rows = [
        (plain(about), codes(sorted(each.name.lower() for each in members)))
        for about, members in groupby(passed_over_grammars(), lambda each: each.summary)
    ]
    yield table(["what it does", "commands"], rows)
    yield "## Functions"
    yield codes(f"{name}()" for name in sorted(LACKING.split(), key=str.lower))


# Each has its file, its title, what the index says of it, and its paragraphs.
OTHER_PAGES = (
    ("flags.md", "Flags", "The flags of each shell command and subcommand", flags_page),
    ("functions.md", "Functions", "The functions of expressions and of macros, and c()", functions_page),
    ("limits.md", "Limits", "The sizes above which a request is refused", limits_page),
    ("passed-over.md", "Passed over", "The commands and functions that rocstata lacks", passed_over_page),
)


def index_page():
    yield "`rocstata help COMMAND` shows the same at a terminal. " + NOTATION
    for family in families():
        yield from [f"## {family.title}", command_links(family, f"{family.name}.md")]
    for name, title, about, _ in OTHER_PAGES:
        yield from [f"## {title}", f"[{about}]({name})."]


def pages():
    """The text of each page, by its path."""
    return {
        FOLDER / "README.md": page("Command reference", index_page()),
        **{FOLDER / f"{each.name}.md": page(each.title, family_page(each)) for each in families()},
        **{FOLDER / name: page(title, paragraphs()) for name, title, _, paragraphs in OTHER_PAGES},
    }


if __name__ == "__main__":
    made = pages()
    FOLDER.mkdir(parents=True, exist_ok=True)
    for outdated in set(FOLDER.glob("*.md")) - set(made):
        outdated.unlink()
    for path, text in made.items():
        path.write_text(text, encoding="utf-8", newline="\n")
