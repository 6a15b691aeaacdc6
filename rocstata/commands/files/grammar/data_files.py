"""The commands that read and write data."""

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.errors import StataError
from rocstata.syntax.arguments import (
    TEXT,
    Argument,
    choice,
    parse_integer,
)
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates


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


def _unsupported(spelling: str, instead: str) -> Option:
    """One of Stata's options, declared so that its refusal can say what to do."""

    def refuse(text: str) -> None:
        raise StataError(f"option {spelling.lower()}() is not supported", hint=instead)

    return Option(spelling, f"not supported: {instead}", Argument("...", refuse))


_COLUMNS = Argument("numlist|_all", _column_numbers)
_CLEAR = Option("clear", "replace the data in memory; always implied")
_CASE = Option("case", "letter case of the names", choice("PREserve", "Lower", "Upper"))
_USE_OPTIONS = (_CLEAR, Option("NOLabel", "leave out the value labels"))


def _import_of(word: str, summary: str) -> Grammar:
    usage = f"import {word} [using] filename [, options]"
    return Grammar(
        f"import {word}", f"files.read:import_{word}", summary, (usage,), (_CLEAR, _CASE), using=True
    )


_READING = (
    Grammar(
        "Use",
        "files.read:run_use",
        "Read a .dta file.",
        ("use filename [if] [in] [, clear]", "use [varlist] [if] [in] using filename [, clear]"),
        _USE_OPTIONS,
        qualifiers=True,
        using=True,
    ),
    Grammar(
        "webuse",
        "files.read:run_webuse",
        "Read the file of --data, or one of this name in the working folder.",
        ("webuse name [if] [in] [, clear]",),
        _USE_OPTIONS,
        qualifiers=True,
    ),
    Grammar(
        "import DELIMited",
        "files.read:import_delimited",
        "Read a text file.",
        ("import delimited [using] filename [, options]",),
        (
            _CLEAR,
            _CASE,
            Option("DELIMiters", "what separates the cells", TEXT),
            Option("VARNames", "the row that holds the names", Argument("#|nonames", _header_row)),
            Option("asdouble", "keep decimals as double"),
            Option("ENCoding", "the file's encoding", TEXT),
            Option("DECIMALSEParator", "the decimal mark", TEXT),
            Option("STRINGCols", "columns to keep as strings", _COLUMNS),
            Option("NUMERICCols", "columns to read as numbers, whatever they hold", _COLUMNS),
            _unsupported("ROWRange", "name the header's row in varnames(), then use keep in"),
            _unsupported("COLRange", "import every column, then use keep"),
            _unsupported("BINDQuotes", "leave it out; double quotes always bind, even across lines"),
        ),
        using=True,
    ),
    Grammar(
        "import EXCel",
        "files.read:import_excel",
        "Read a sheet of a workbook.",
        ("import excel [using] filename [, options]",),
        (
            _CLEAR,
            _CASE,
            Option("SHeet", "the sheet; the first by default", TEXT),
            Option("FIRSTrow", "take the names from the first row"),
            Option("ALLstring", "keep every column as strings"),
            _unsupported("CELLRAnge", "copy the cells to a sheet of their own, or import all and use keep"),
        ),
        using=True,
    ),
    _import_of("spss", "Read an SPSS .sav file."),
    _import_of("sas", "Read a SAS data set."),
    _import_of("sasxport5", "Read a SAS transport file of version 5."),
    _import_of("sasxport8", "Read a SAS transport file of version 8."),
    Grammar("clear", "files.read:run_clear", "Forget the data.", ("clear [all|results|matrix]",)),
)

_WRITING = (
    Grammar(
        "SAve",
        "files.write:run_save",
        "Write a .dta file.",
        ("save filename [, replace]",),
        (REPLACE_FILE,),
        writes_file=True,
        writes="file:<first> !body?file",
        reports=False,
    ),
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
        qualifiers=True,
        using=True,
        writes_file=True,
        writes="file:<file>",
        reports=False,
    ),
)

GRAMMARS = (
    *(
        grammar._replace(changes_data=True, writes="data", reports=False, needs_data=False)
        for grammar in _READING
    ),
    *_WRITING,
)
