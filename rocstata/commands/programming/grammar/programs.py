"""The commands with which a program reads its arguments, checks them, and returns its results."""

from typing import Any

from rocstata.commands.common.options import integer_between
from rocstata.syntax.arguments import INTEGER, LEVEL, NEWVAR, TEXT, VARNAME, text_named
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Option

ALL_WEIGHTS = ("fweight", "aweight", "pweight", "iweight")
_POSITIONAL = " ".join(f"local:{digit}*" for digit in range(1, 10))
_NAME = NEWVAR._replace(placeholder="name")
_PARSE = Option("Parse", "the characters that part tokens; a blank by default", TEXT)
_STRINGS = Option("Strok", "admit string variables, and rule out only empty strings")
_ZERO_WEIGHT = Option("ZEROWeight", "keep the rows whose weight is 0")
_NO_BY = Option("noby", "no different: programs are not run after by")
_COPY = Option("copy", "keep the matrix under its own name too")
_SAMPLE = Option("Esample", "the variable that becomes e(sample), and is dropped", VARNAME)
_COUNTS = (Option("min", "the fewest allowed", INTEGER), Option("max", "the most allowed", INTEGER))


def command(
    name: str, runner: str, summary: str, usage: str, writes: str, *options: Option, **more: Any
) -> Grammar:
    """A command that prints no result. One that has no options reads all its text itself."""
    lines = tuple(usage.split("\n"))
    conduct = Conduct(writes, reports=False, any_order=True)
    grammar = Grammar(
        name, f"programming.{runner}", summary, lines, options, raw=not options, conduct=conduct
    )
    return grammar._replace(**more)


def _bare(name: str, runner: str, summary: str, writes: str, **more: Any) -> Grammar:
    return command(name, runner, summary, name.lower(), writes, raw=False, takes_body=False, **more)


def between(name: str, summary: str, least: int, most: int) -> Option:
    return Option(name, summary, integer_between(name.lower(), least, most))


_ARGUMENTS = (
    command("args", "arguments:run_args", "Name the arguments in order.", "args names", "local:<body>"),
    command(
        "syntax",
        "syntax_statement:run_syntax",
        "Check the arguments against a diagram, and put their parts in locals.",
        "syntax [varlist|newvarlist|namelist|anything] [if] [in] [using] [=exp] [weights] [, options]",
        "local:* check",
        examples=("syntax varlist(min=2 numeric) [if] [in] [fweight] [, Level(cilevel) noGRaph *]",),
    ),
    command(
        "marksample",
        "sample_marks:run_marksample",
        "Mark the rows that the results of syntax select.",
        "marksample macroname [, options]",
        "local:<first>",
        Option("NOVARlist", "keep the rows in which a variable is missing"),
        _STRINGS,
        _ZERO_WEIGHT,
        _NO_BY,
    ),
    command(
        "mark",
        "sample_marks:run_mark",
        "Mark the rows that qualify.",
        "mark newvar [if] [in] [weight] [, options]",
        "new:<first>",
        _ZERO_WEIGHT,
        _NO_BY,
        qualifiers=True,
        weights=ALL_WEIGHTS,
    ),
    command(
        "markout",
        "sample_marks:run_markout",
        "Unmark the rows in which a variable is missing.",
        "markout marker [varlist] [, strok]",
        "change:<first>",
        _STRINGS,
        lacks="SYSMISSok",
    ),
    command(
        "MAcro SHift", "arguments:shift_macros", "Drop the first arguments.", "macro shift [#]", _POSITIONAL
    ),
    command(
        "TOKENize",
        "arguments:run_tokenize",
        "Put the tokens of a text in the locals 1, 2 and so on.",
        'tokenize text [, parse("characters")]',
        _POSITIONAL,
        _PARSE,
        raw=True,
    ),
    command(
        "gettoken",
        "arguments:run_gettoken",
        "Take the first token off a macro.",
        "gettoken first [rest] : macroname [, options]",
        "local:<target> global:<target> local:<qed()> local:<Match()>",
        _PARSE,
        Option("Quotes", "keep the token's quotes"),
        Option("qed", "a local that gets 1 if the token was in quotes, or else 0", _NAME),
        Option("Match", "take a parenthesis whole, and put ( in this local if there was one", _NAME),
        Option("Bind", "never end a token inside parentheses or brackets"),
    ),
    command(
        "unab",
        "arguments:run_unab",
        "Write out a varlist in a local.",
        "unab macroname : varlist [, options]",
        "local:<first>",
        *_COUNTS,
        Option("Name", "words to put before an error message", TEXT),
    ),
    command(
        "numlist",
        "arguments:run_numlist",
        "Write out a numlist in r(numlist).",
        'numlist "numlist" [, options]',
        "r check",
        Option("ASCending", "insist on ascending order"),
        Option("DESCending", "insist on descending order"),
        Option("INTeger", "insist on whole numbers"),
        Option("MISSingokay", "admit missing values"),
        *_COUNTS,
        Option("Range", "the bounds, as in range(>0 <=1)", text_named("bounds")),
        Option("sort", "sort the numbers"),
    ),
    command(
        "CONFirm",
        "confirm:run_confirm",
        "Fail unless the text is of a kind.",
        "confirm [new|numeric|string|type] variable varlist [, exact]\nconfirm [integer] number text\n"
        "confirm [new] file filename\nconfirm [numeric|string|date] format text\n"
        "confirm existence|names|matrix|scalar text",
        "check",
    ),
    command("ERRor", "confirm:run_error", "Fail with a return code and its message.", "error #", "check"),
)

_LISTS = (
    command(
        "levelsof",
        "listings:run_levelsof",
        "List the distinct values of a variable.",
        "levelsof varname [if] [in] [, options]",
        "r local:<Local()> matrix:<matcell()> matrix:<matrow()> scalar:<matcell()> scalar:<matrow()>",
        Option("Clean", "leave strings without quotes"),
        Option("Local", "put the list in this local", _NAME),
        Option("MIssing", "include missing values"),
        Option("Separate", "what parts the values; a blank by default", TEXT),
        Option("matcell", "put the frequencies in this matrix", _NAME),
        Option("matrow", "put the values in this matrix", _NAME),
        qualifiers=True,
        lacks="HEXadecimal",
    ).with_conduct(reports=True),
    command(
        "ds",
        "listings:run_ds",
        "List the names of variables.",
        "ds [varlist] [, options]",
        "r",
        Option("not", "list the variables that are not in the varlist"),
        Option(
            "has",
            "only those with this type, format, varlabel, vallabel or char",
            text_named("kind patterns"),
        ),
        Option("not", "only those without it", text_named("kind patterns")),
        Option("INSEnsitive", "match the patterns in either case"),
        Option("Alpha", "in alphabetical order"),
        Option("Detail", "describe them"),
        between("Varwidth", "the width to which names are cut; 12 by default", 5, 32),
        between("skip", "the blanks between columns; 2 by default", 1, 10),
        between("INDENT", "the blanks before each line", 0, 244),
    ),
)


def _results(kind: str, runner: str, where: str, writes: str) -> tuple[Grammar, ...]:
    word = kind.lower()
    return (
        command(
            f"{kind} SCAlar",
            f"{runner}_scalar",
            f"Put a number in {where}.",
            f"{word} scalar name = exp",
            writes,
        ),
        command(
            f"{kind} LOCal",
            f"{runner}_local",
            f"Put text in {where}.",
            f"{word} local name [text | =exp | :function]",
            writes,
        ),
        command(
            f"{kind} MATrix",
            f"{runner}_matrix",
            f"Move a matrix to {where}.",
            f"{word} matrix name [=] matrix [, copy]",
            f"{writes} !copy?matrix:<last>",
            _COPY,
        ),
    )


_RESULTS = (
    *_results("RETurn", "returned_results:return", "the program's r()", "return"),
    _bare("RETurn add", "returned_results:return_add", "Return all that is now in r().", "return"),
    _bare("RETurn clear", "returned_results:return_clear", "Forget what was returned.", "return r"),
    *_results("ERETurn", "posted_estimates:ereturn", "e()", "e"),
    _bare("ERETurn clear", "posted_estimates:ereturn_clear", "Empty e().", "e"),
    command(
        "ERETurn post",
        "posted_estimates:ereturn_post",
        "Start e() anew, and move coefficients and their covariance there.",
        "ereturn post [b [V]] [, options]",
        "e matrix:<body> change:<Esample()>",
        Option("DEPname", "the name of the outcome", TEXT),
        Option("Obs", "the number of observations", INTEGER),
        Option("Dof", "the residual degrees of freedom, for t tests", INTEGER),
        _SAMPLE,
        Option("PROPerties", "the text of e(properties)", TEXT),
        lacks="findomitted buildfvinfo",
    ),
    command(
        "ERETurn repost",
        "posted_estimates:ereturn_repost",
        "Replace e(b) or e(V).",
        "ereturn repost [b = matrix] [V = matrix] [, options]",
        "e matrix:<body> change:<Esample()>",
        _SAMPLE,
        Option("REName", "take the names from the new b"),
        lacks="PROPerties resize findomitted buildfvinfo",
    ),
    command(
        "ERETurn DIsplay",
        "posted_estimates:ereturn_display",
        "Show the table of the posted coefficients.",
        "ereturn display [, level(#)]",
        "r",
        Option("Level", "confidence level", LEVEL),
        takes_body=False,
        lacks="EForm First neq PLus noci NOPValues NOOMITted vsquish NOEMPTYcells BASElevels ALLBASElevels "
        "NOFVLABel fvwrap fvwrapon cformat pformat sformat nolstretch",
    ).with_conduct(reports=True),
    command(
        "SRETurn LOCal",
        "returned_results:sreturn_local",
        "Put text in s().",
        "sreturn local name text",
        "s:<first>",
    ),
    _bare("SRETurn clear", "returned_results:sreturn_clear", "Empty s().", "s:*"),
    _bare(
        "SRETurn LIst",
        "returned_results:sreturn_list",
        "List the results in s().",
        "",
    ).with_conduct(reports=True),
)

_MACROS = (
    command(
        "MAcro DRop", "macros:drop_macros", "Forget macros.", "macro drop names|_all", "global:<body> local:*"
    ),
    command("MAcro List", "macros:list_macros", "Show macros.", "macro list [names]", ""),
    command("MAcro DIr", "macros:list_macros", "The same as macro list.", "macro dir", ""),
    command(
        "MAcro DEFine", "macros:run_global", "The same as global.", "macro define name text", "global:<first>"
    ),
)

_POSTING = (
    command(
        "postfile",
        "posted_rows:run_postfile",
        "Open a new dataset, to post rows to.",
        "postfile handle [type] newvar ... using filename [, options]",
        "posting:<first> file:<using>",
        Option("replace", "overwrite the file"),
        Option("DOUBle", "make a variable that has no type a double"),
        Option("EVery", "no different: the file is written whole, when it is closed", INTEGER),
        using=True,
    ),
    command("post", "posted_rows:run_post", "Post a row.", "post handle (exp) (exp) ...", "posting:<first>"),
    command(
        "postclose",
        "posted_rows:run_postclose",
        "Write the posted rows.",
        "postclose handle",
        "posting:<first>",
    ),
    _bare("postutil dir", "posted_rows:list_postings", "List the files that are open for posting.", ""),
    _bare(
        "postutil clear", "posted_rows:clear_postings", "Close all that are open for posting.", "posting:*"
    ),
)

GRAMMARS = (*_ARGUMENTS, *_LISTS, *_RESULTS, *_MACROS, *_POSTING)
