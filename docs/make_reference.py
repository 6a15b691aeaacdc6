"""Write commands.md from the option tables, the flags, the functions and the limits. Run it with `make reference`."""

import re
from pathlib import Path

import click

from rocstata import limits
from rocstata.cli.analysis import analysis_command
from rocstata.commands.registry import SHELL_COMMANDS, grammar_named, grammars
from rocstata.data.functions.table import SUBJECTS

PAGE = Path(__file__).with_name("commands.md")
INTRODUCTION = """\
# Command reference

Made from the option tables by `make reference`. Capitals mark the shortest form of an option, and one without
capitals is spelled in full. [Lines and quoting](shell.md) explains how a line is typed, and [Graphs](graphs.md)
lists the graph options that every graph takes. The `collect`, `fp` and `bayesboot` prefixes are not supported.
"""
# The other commands are on the page about do-files.
FOLLOWING = {
    "rocregplot": "rocregplot",
    "rocreg_p": "predict, after rocreg",
    "estat nproc": "estat nproc",
    "rocplot": "rocplot",
    "estat bootstrap": "estat bootstrap",
    "bstat": "bstat",
    "estimates restore": "estimates restore",
    "twoway": "twoway",
    "graph export": "graph export",
    "graph combine": "graph combine",
    "return list": "return list",
    "ereturn list": "ereturn list",
    "matrix list": "matrix list",
    "display": "display",
    "test": "test",
    "logit": "logit",
    "logistic": "logistic",
    "probit": "probit",
    "logit_p": "predict, after logit or logistic",
    "probit_p": "predict, after probit",
    **{name: name for name in ("lroc", "lsens", "estat classification", "estat gof", "estat ic", "regress")},
    "regres_p": "predict, after regress",
    **{name: name for name in ("stepwise", "lincom", "testparm", "lrtest", "estimates store", "eststo")},
}


def table(titles, rows):
    def line(cells):
        return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"

    return [line(titles), "|---" * len(titles) + "|", *map(line, rows), ""]


def section(grammar, title):
    typed = title.partition(",")[0]
    lines = [f"### {title}", "", grammar.summary, "", "```text"]
    lines += [
        *(
            (usage if usage.startswith(typed) else f"{typed} {usage}").rstrip().replace(" ,", ",")
            for usage in grammar.usage
        ),
        "```",
        "",
    ]
    if grammar.options:
        lines += table(
            ["option", "meaning"], [(f"`{option.usage}`", option.help) for option in grammar.options]
        )
    return lines + (["```sh", *grammar.examples, "```", ""] if grammar.examples else [])


def flags():
    options = [param for param in analysis_command("rocreg").params if isinstance(param, click.Option)]
    rows = [
        (f"`{' '.join(filter(None, [option.opts[0], option.metavar]))}`", option.help) for option in options
    ]
    return table(["flag", "meaning"], rows)


def functions():
    lines = [
        "## Functions",
        "",
        "[Expressions](expressions.md) has the rules. Brackets mark optional arguments.",
        "",
    ]
    for subject, members in SUBJECTS.items():
        rows = [
            (
                f"`{each.usage}`",
                re.sub(r"([*\\~$])", r"\\\1", each.summary),
                " ".join(f"`{name}()`" for name in each.synonyms),
            )
            for each in members
        ]
        lines += [f"### {subject}", "", *table(["function", "gives", "also"], rows)]
    return lines


def reference():
    def links(titles):
        return ", ".join(f"[{title}](#{re.sub('[^a-z -]', '', title).replace(' ', '-')})" for title in titles)

    assert set(FOLLOWING) <= {grammar.name.lower() for grammar in grammars()}
    lines = [
        INTRODUCTION,
        f"Shell commands: {links(SHELL_COMMANDS)}. See also [Functions](#functions) and [Limits](#limits).",
        "",
    ]
    lines += ["## Flags of the shell commands", "", *flags(), "## Shell commands", ""]
    for name in SHELL_COMMANDS:
        lines += section(grammar_named(name), name)
    lines += ["## Commands for `--then` and do-files", ""]
    for name, title in FOLLOWING.items():
        lines += section(grammar_named(name), title)
    lines += [
        *functions(),
        "## Limits",
        "",
        "A larger request is refused at once. So is one for which the system has no memory.",
        "",
    ]
    every_limit = [each for each in vars(limits).values() if isinstance(each, limits.Limit)]
    lines += table(["what", "at most"], [(limit.what, f"{limit.most:,}") for limit in every_limit])
    lines.append("`rocfit` takes at most 800 categories, as in Stata.\n")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
