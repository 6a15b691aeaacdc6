"""The commands that read and write text files, workbooks, and the files of SPSS and SAS."""

import re

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.commands.files.grammar.data_files import CLEAR, reading
from rocstata.errors import Unsupported
from rocstata.syntax.arguments import INTEGER, TEXT, Argument, choice, parse_integer
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InShell
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates, partition, unquote

_Span = tuple[int, int | None]


def _header_row(text: str) -> int:
    if abbreviates(text.strip(), "NONames"):
        return 0
    if (row := parse_integer(text)) < 1:
        raise ValueError(text)
    return row


def _column_numbers(text: str) -> tuple[int, ...] | str:
    if text.strip() == "_all":
        return "all"
    numbers = parse_numlist(text)
    if not all(number >= 1 and number.is_integer() for number in numbers):
        raise ValueError(text)
    return tuple(map(int, numbers))


def _span(text: str) -> _Span:
    """Read a range of rows or columns, such as `2:10`, `2`, `2:l` or `:10`."""
    first, _, last = (part.strip() for part in text.partition(":"))
    return _ordered(
        1 if first in ("", "f") else parse_integer(first), None if last in ("", "l") else parse_integer(last)
    )


def _ordered(first: int, last: int | None) -> _Span:
    if first < 1 or (last is not None and last < first):
        raise ValueError(first, last)
    return first, last


def _cell_range(text: str) -> tuple[_Span, _Span]:
    """The rows and the columns of `B2:D10`, `B2` or `:D10`."""
    match = re.fullmatch(
        r"(?:([A-Z]{1,3})([0-9]{1,9}))?(?::([A-Z]{1,3})([0-9]{1,9})?)?", unquote(text).upper()
    )
    if not match or not match[0]:
        raise ValueError(text)
    left, top, right, bottom = match.groups()
    rows = _ordered(int(top or 1), int(bottom) if bottom else None)
    return rows, _ordered(_column_number(left or "A"), _column_number(right) if right else None)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _delimiters(text: str) -> str:
    """The delimiter of delimiters(). Our reader collapses runs of spaces, and of nothing else."""
    typed, _, how = (text, "", "") if text.strip() == "," else partition(text, ",")
    delimiter, how = unquote(typed), how.strip()
    if how not in ("", "collapse", "asstring"):
        raise ValueError(text)
    is_several = len(delimiter.replace("\\t", "\t")) > 1 and not delimiter.isalpha()
    if is_several or (how == "collapse" and delimiter not in (" ", "space", "whitespace")):
        raise Unsupported(
            f"option delimiters({text}) not allowed", hint="rocstata takes one delimiter at a time"
        )
    if delimiter in tuple(".+-_"):
        raise Unsupported(
            f"option delimiters({text}) not allowed", hint="it could be part of a number or a name"
        )
    return delimiter


def _choice_but(option: str, *spellings: str, lacking: str) -> Argument:
    """An argument that is one of some keywords. `lacking` is a further one that only Stata takes."""
    known = choice(*spellings)

    def read(text: str) -> object:
        if text.strip() == lacking:
            raise Unsupported(
                f"option {option}({lacking}) not allowed", hint="Stata has it, but rocstata does not"
            )
        return known.read(text)

    return known._replace(read=read)


_COLUMNS = Argument("numlist|_all", _column_numbers)
_SPAN = Argument("[first][:last]", _span)
_CASE = Option("case", "letter case of the names", choice("PREserve", "Lower", "Upper"))
_ENCODING = Option("ENCoding", "the file's encoding", TEXT)


def _import_of(word: str, summary: str, *options: Option, lacks: str = "") -> Grammar:
    return Grammar(
        f"import {word}",
        f"files.imports:import_{word}",
        summary,
        (
            f"import {word} filename [, options]",
            f"import {word} [varlist] [if] [in] using filename [, options]",
        ),
        (CLEAR, _CASE, _ENCODING, *options),
        qualifiers=True,
        using=True,
        lacks=lacks,
    )


_MEMBER = Option("Member", "the data set to read; the first by default", TEXT)
_READING = (
    Grammar(
        "import DELIMited",
        "files.imports:import_delimited",
        "Read a text file.",
        (
            "import delimited [using] filename [, options]",
            "import delimited newvarlist using filename [, options]",
        ),
        (
            CLEAR,
            _CASE,
            Option("DELIMiters", "what separates the cells", Argument('"text"', _delimiters)),
            Option("VARNames", "the row that holds the names", Argument("#|nonames", _header_row)),
            Option("ROWRange", "the rows to read, counting the header", _SPAN),
            Option("COLRange", "the columns to read", _SPAN),
            Option("asdouble", "keep decimals as double"),
            Option("asfloat", "round decimals to float; the default"),
            _ENCODING,
            Option("charset", "the older name of encoding()", TEXT),
            Option("DECIMALSEParator", "the decimal mark", TEXT),
            Option("GROUPSEParator", "the mark between thousands", TEXT),
            Option("STRINGCols", "columns to keep as strings", _COLUMNS),
            Option("NUMERICCols", "columns to read as numbers, whatever they hold", _COLUMNS),
            Option(
                "BINDQuotes",
                "with either, a quoted cell may run over several lines",
                _choice_but("bindquotes", "loose", "strict", lacking="nobind"),
            ),
            Option("MAXQUOTEDrows", "always unlimited", TEXT._replace(placeholder="#|unlimited")),
            Option(
                "STRIPQuotes",
                "yes removes the quotes inside cells too",
                _choice_but("stripquotes", "yes", "default", lacking="no"),
            ),
            Option("EMPTYLines", "always implied", _choice_but("emptylines", "skip", lacking="include")),
        ),
        (Excludes("asdouble", "asfloat"), Excludes("encoding", "charset")),
        examples=('import delimited "lab.csv", varnames(1) rowrange(3) clear',),
        using=True,
        lacks="PARSELocale FAVORSTRFixed locale COLLAPSEDelimiters",
    ),
    Grammar(
        "insheet",
        "files.imports:run_insheet",
        "Read a text file, as Stata did before import delimited.",
        ("insheet [newvarlist] using filename [, options]",),
        (
            CLEAR,
            Option("Double", "keep decimals as double"),
            Option("NODouble", "round decimals to float; the default"),
            Option("Tab", "tabs separate the cells"),
            Option("Comma", "commas separate the cells"),
            Option("DELIMiter", "what separates the cells", TEXT),
            Option("case", "keep the letter case of the names"),
            Option("Names", "the first row holds the names"),
            Option("NONames", "no row holds the names"),
        ),
        (
            Excludes("tab", "comma"),
            Excludes("tab", "delimiter"),
            Excludes("comma", "delimiter"),
            Excludes("names", "nonames"),
            Excludes("double", "nodouble"),
        ),
        using=True,
    ),
    Grammar(
        "INFile",
        "files.infile:run",
        "Read values that are parted by blanks or commas, however they are spread over lines.",
        ("infile [type] newvar[:label] [_skip[(#)]] ... using filename [if] [in] [, options]",),
        (
            CLEAR,
            Option("Automatic", "add to a variable's value label the words that it lacks"),
            Option("BYvariable", "the file gives each variable's # values in turn", INTEGER),
        ),
        examples=("infile str10 site d y1-y3 using study.raw, clear",),
        qualifiers=True,
        using=True,
        lacks="using ebcdic",
    ),
    Grammar(
        "import EXCel",
        "files.imports:import_excel",
        "Read a sheet of a workbook.",
        (
            "import excel [using] filename [, options]",
            "import excel newvar[=column] ... using filename [, options]",
        ),
        (
            CLEAR,
            _CASE,
            Option("SHeet", "the sheet; the first by default", TEXT),
            Option("CELLRAnge", "the cells to read, such as A3:F200", Argument("[start][:end]", _cell_range)),
            Option("FIRSTrow", "take the names from the first row"),
            Option("ALLstring", "keep every column as strings"),
        ),
        examples=('import excel "lab.xlsx", sheet("Day 1") cellrange(A3:F200) firstrow clear',),
        using=True,
        conduct=Conduct(writes="!DESCribe?data DESCribe?r"),
        lacks="DESCribe LOCale DETail ALLstring()",
    ),
    _import_of("spss", "Read an SPSS .sav, .zsav or .por file.", Option("zsav", "the extension is .zsav")),
    _import_of("sas", "Read a SAS data set.", lacks="bcat"),
    _import_of("sasxport5", "Read a SAS transport file of version 5.", _MEMBER, lacks="Describe NOVALlabels"),
    _import_of("sasxport8", "Read a SAS transport file of version 8.", _MEMBER),
)

_WRITING = (
    Grammar(
        "export DELIMited",
        "files.write:export_delimited",
        "Write a text file.",
        ("export delimited [varlist using] filename [if] [in] [, options]",),
        (
            REPLACE_FILE,
            Option("DELIMiter", "what separates the cells; a comma by default", TEXT),
            Option("NOVARnames", "leave out the names"),
            Option("NOLABel", "write codes, not their labels"),
            Option("Quote", "put every string in quotes"),
        ),
        lacks="DATAFmt",
    ),
    Grammar(
        "OUTSheet",
        "files.write:run_outsheet",
        "Write a text file, as Stata did before export delimited.",
        ("outsheet [varlist] using filename [if] [in] [, options]",),
        (
            REPLACE_FILE,
            Option("Comma", "commas separate the cells, not tabs"),
            Option("DELIMiter", "what separates the cells", TEXT),
            Option("NONames", "leave out the names"),
            Option("NOLabel", "write codes, not their labels"),
            Option("NOQuote", "put quotes only around the strings that need them"),
        ),
        (Excludes("comma", "delimiter"),),
    ),
)

GRAMMARS = (
    *map(reading, _READING),
    *(
        each._replace(
            qualifiers=True,
            using=True,
            conduct=Conduct("file:<file>", reports=False),
            in_shell=InShell(writes_file=True),
        )
        for each in _WRITING
    ),
)
