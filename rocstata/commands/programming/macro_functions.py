"""What may follow the colon of `local name : …`."""

import re
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from rocstata.commands.files.folders import entries_of
from rocstata.commands.programming import text_functions
from rocstata.commands.programming.list_functions import LIST_USAGE, list_function
from rocstata.commands.programming.macro_text import macro_text, macros_of
from rocstata.commands.summaries.display import displayed_text
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import evaluate_once
from rocstata.data.missing import MISSING_VALUES
from rocstata.data.storage_types import type_name
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.printable import printable
from rocstata.runtime.context import ADDED_RESULTS, Context
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.macro_lists import adorned, first_token, quoted
from rocstata.syntax.numlists import NUMBER
from rocstata.syntax.varlists import LONGEST_NAME
from rocstata.unknown import fits

_LACKING = re.compile(
    r"(sysdir|env\w*|adosubdir|properties|results|constraint|tsnorm|isalias|aliasframe|serset|udstrlen|set"
    r"|(?:row|col)(?:lfnames|nfreeparms|nlfs|varlist|eqnumb))\b"
)


class MacroFunction(NamedTuple):
    """A function that can follow the colon of `local name : …`.

    `usage` has a line for each form. `compute` is given the context and the groups of `pattern`.
    """

    usage: str
    summary: str
    pattern: str
    compute: Callable[..., str]


def macro_function(text: str, context: Context) -> str:
    text = text.strip()
    for pattern, compute in _FUNCTIONS:
        if match := pattern.fullmatch(text):
            return compute(context, *match.groups(""))
    name = (text.split() or [":"])[0]
    if _LACKING.match(text):
        raise Unsupported(f"{name} not allowed", 101, "Stata has this macro function, but rocstata does not")
    raise StataError(f"{name} not allowed", 101, "this is no macro function, or its arguments do not fit it")


def characteristic(context: Context, owner: str, name: str) -> str:
    """A characteristic of a variable or of _dta; without a name, the names of all of them."""
    data = context.data
    data.require(Aspect.NOTES)
    if owner != "_dta" and owner not in data:
        return ""
    table = (data if owner == "_dta" else data[owner]).characteristics
    return table.get(name, "") if name else " ".join(table)


def _displayed(context: Context, arguments: str) -> str:
    return printable(displayed_text(arguments, context)).replace("\n", "")


def _described(context: Context, name: str) -> Variable:
    context.data.require(Aspect.NOTES)
    return context.data.variable(name)


def _data_label(context: Context) -> str:
    context.data.require(Aspect.NOTES)
    return context.data.label


def _sorted_by(context: Context) -> str:
    data = context.data
    for aspect in (Aspect.ROWS, Aspect.ORDER):
        data.require(aspect)
    data.varlist(" ".join(data.unknown_variables))  # any of these may have been a key
    return " ".join(data.sorted_by)


def _label(context: Context, variable: str, label_name: str, value: str, width: str, strict: str) -> str:
    name = _described(context, variable).value_label if variable else label_name
    labels = context.data.value_labels.get(name, {})
    if value == "maxlength":
        return str(max(map(len, labels.values()), default=0))
    text = labels.get(MISSING_VALUES.get(value) or float(value), "" if strict else value)
    return text[: int(width)] if width else text


def _matrix_names(context: Context, side: str, part: str, name: str, in_quotes: str) -> str:
    matrix = context.matrix(name)
    names = list(matrix.rows if side == "row" else matrix.columns)
    if part == "eq":
        names = [each.rpartition(":")[0] or "_" for each in names]
    elif part == "names":
        names = [each.rpartition(":")[2] for each in names]
    return " ".join(f'"{each}"' if in_quotes else each for each in names)


def _matrix_number(context: Context, function: str, name: str, wanted: str) -> str:
    arguments = f"{name}, {quoted(first_token(wanted, '').text)}" if wanted else name
    return macro_text(evaluate_once(parse_expression(f"{function}({arguments})"), context))


def _result_names(context: Context, kind: str, part: str) -> str:
    stored = context.results(kind)
    if kind == "e":
        context.marks.meet(ADDED_RESULTS)
    if part == "functions":
        return "sample" * stored.has_sample
    return " ".join(getattr(stored, part))


def _all_names(context: Context, of_type: str, kind: str, pattern: str) -> str:
    names = list(getattr(context.named, kind))
    if kind == "globals":
        names = [name for name in names if context.named.globals[name]]
    elif kind == "scalars" and of_type:
        names = [
            name for name in names if isinstance(context.named.scalars[name], str) == (of_type == "string")
        ]
    return " ".join(name for name in reversed(names) if fits(name, first_token(pattern).text or "*"))


def _free_name(context: Context, suggested: str, longest: str) -> str:
    context.data.names_in("_all")
    width = min(max(int(longest or LONGEST_NAME), 8), LONGEST_NAME)
    endings = (str(number or "") for number in count())
    names = (suggested[: width - len(ending)] + ending for ending in endings)
    return next(name for name in names if name not in context.data)


def _folder_entries(context: Context, folder: str, kind: str, pattern: str, options: str) -> str:
    if unknown := set(options.split()) - {"nofail", "respectcase"}:
        raise StataError(f"option {min(unknown)} not allowed")
    names = entries_of(first_token(folder).text, kind, context)
    fitting = [name for name in names if fits(name, first_token(pattern).text)]
    if len(fitting) > 1:
        context.console.note("note: dir lists files by name; Stata lists them in the file system's order")
    return " ".join(adorned(name) if '"' in name else f'"{name}"' for name in fitting)


_LABEL = r"l(?:a|ab|abe|abel)?"
_COUNT = r"([1-9][0-9]{0,8})"
_MACRO = r"\s+(\w+)\s+(\w+)"
_MATRIX = r"(\w+(?:\(\s*\w+\s*\))?)"
_STRING = r"""(`".*?"'|"[^"]*"|[^\s,]+)"""
MACRO_FUNCTIONS = (
    MacroFunction("display ...", "what display would print", r"di(?:s|sp|spl|spla|splay)?\b(.*)", _displayed),
    MacroFunction("word count text", "the number of words", r"word\s+count\b(.*)", text_functions.word_count),
    MacroFunction("word # of text", "one word", rf"word\s+{_COUNT}\s+of\b(.*)", text_functions.word),
    MacroFunction(
        LIST_USAGE, "a list, a count or a test, from the macros named", r"list\s+(.*)", list_function
    ),
    MacroFunction(
        'subinstr local|global name "from" "to" [, options]',
        "the macro, with text replaced",
        rf"subinstr{_MACRO}(.*)",
        text_functions.substituted,
    ),
    MacroFunction(
        'piece # width of "text" [, nobreak]',
        "one line of the text, when it is wrapped",
        rf"piece\s+{_COUNT}\s+{_COUNT}\s+of\b(.*)",
        text_functions.piece,
    ),
    MacroFunction(
        "length|strlen|ustrlen local|global name",
        "the macro's bytes, or for ustrlen its characters",
        rf"(length|strlen|ustrlen){_MACRO}",
        text_functions.length,
    ),
    MacroFunction(
        "copy local|global name",
        "the macro, with nothing in it expanded",
        rf"copy{_MACRO}",
        lambda context, kind, name: macros_of(kind, context).get(name, ""),
    ),
    MacroFunction(
        "type varname",
        "the storage type",
        r"t(?:y|yp|ype)?\s+(\w+)",
        lambda context, name: type_name(context.data.variable(name)),
    ),
    MacroFunction(
        "format varname",
        "the display format",
        r"f(?:o|or|orm|orma|ormat)?\s+(\w+)",
        lambda context, name: _described(context, name).format,
    ),
    MacroFunction(
        "variable label varname",
        "the variable's label",
        rf"var[iable]*\s+{_LABEL}\s+(\w+)",
        lambda context, name: _described(context, name).label,
    ),
    MacroFunction(
        "value label varname",
        "the name of the variable's value label",
        rf"val[ue]*\s+{_LABEL}\s+(\w+)",
        lambda context, name: _described(context, name).value_label,
    ),
    MacroFunction("data label", "the label of the data", rf"data\s+{_LABEL}", _data_label),
    MacroFunction(
        "sortedby", "the variables that the data are sorted by", r"sort(?:e|ed|edb|edby)?", _sorted_by
    ),
    MacroFunction(
        "label labelname|(varname) #|maxlength [width] [, strict]",
        "the text of a value, or the length of the longest",
        rf"lab(?:el?)?(?:\s*\(\s*(\w+)\s*\)\s*|\s+(\w+)\s+)({NUMBER.pattern}|\.[a-z]?|maxlength)"
        rf"(?:\s+{_COUNT})?(\s*,\s*strict)?",
        _label,
    ),
    MacroFunction(
        "char varname[name]",
        "a characteristic; with empty brackets, the names of all",
        r"char\s+(\w+)\[\s*(\w*)\s*\]",
        characteristic,
    ),
    MacroFunction(
        "rownames|rowfullnames|roweq|colnames|colfullnames|coleq matrix [, quoted]",
        "the names of the rows or columns",
        rf"(row|col)(names|fullnames|eq)\s+{_MATRIX}(\s*,\s*q[uoted]*)?",
        _matrix_names,
    ),
    MacroFunction(
        "rowsof|colsof matrix\nrownumb|colnumb matrix name",
        "what the function of that name gives",
        rf"(rowsof|colsof|rownumb|colnumb)\s+{_MATRIX}\s*(.*)",
        _matrix_number,
    ),
    MacroFunction(
        "r|e|s(scalars|macros|matrices|functions)",
        "the names of the stored results",
        r"([res])\(\s*(scalars|macros|matrices|functions)\s*\)",
        _result_names,
    ),
    MacroFunction(
        'all [numeric|string] globals|scalars|matrices ["pattern"]',
        "the names of those that exist",
        r"all\s+(?:(numeric|string)\s+)?(globals|scalars|matrices)\s*(.*)",
        _all_names,
    ),
    MacroFunction(
        "permname name [, length(#)]",
        "a name like it that no variable has",
        rf"permname\s+([^\W\d]\w*)(?:\s*,\s*l[ength]*\(\s*{_COUNT}\s*\))?",
        _free_name,
    ),
    MacroFunction(
        'dir "folder" files|dirs|other "pattern" [, nofail respectcase]',
        "the names in a folder",
        rf"dir\s+{_STRING}\s+(file|dir|other)s?\s+{_STRING}\s*(?:,(.*))?",
        _folder_entries,
    ),
    MacroFunction("pwd", "the working folder", "pwd", lambda context: str(context.stored_value("c", "pwd"))),
    MacroFunction(
        "tempvar|tempname",
        "a temporary name",
        r"tempv(?:ar?)?|tempname",
        lambda context: context.temporary_name(),
    ),
    MacroFunction(
        "tempfile",
        "the name of a temporary file",
        r"tempf(?:i|il|ile)?",
        lambda context: str(context.temporary_file()),
    ),
)
_FUNCTIONS = [(re.compile(each.pattern, re.DOTALL), each.compute) for each in MACRO_FUNCTIONS]
