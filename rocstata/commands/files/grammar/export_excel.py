"""The syntax of export excel."""

import re
from typing import NamedTuple

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.errors import StataError
from rocstata.syntax.arguments import TEXT, Argument, choice
from rocstata.syntax.formats import parse_format
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InShell
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import partition, unquote


class SheetChoice(NamedTuple):
    """The argument of sheet(). `if_present` is "modify" or "replace", or empty if the sheet must be a new one."""

    name: str
    if_present: str


def _sheet(text: str) -> SheetChoice:
    name, _, suboption = partition(text, ",")
    if suboption.strip() not in ("", "modify", "replace"):
        raise StataError(f"option {suboption.strip()} not allowed")
    return SheetChoice(unquote(name), suboption.strip())


def _cell(text: str) -> str:
    if not re.fullmatch("[A-Z]{1,3}[1-9][0-9]{0,6}", cell := unquote(text).upper()):
        raise ValueError(text)
    return cell


def _date_format(text: str) -> str:
    if not parse_format(unquote(text)).kind.startswith("t"):
        raise ValueError(text)
    return unquote(text)


GRAMMARS = (
    Grammar(
        "export EXCel",
        "files.export_excel:run",
        "Write an Excel workbook (.xlsx), or add a sheet to the one that this run wrote last.",
        ("export excel [varlist using] filename [if] [in] [, options]",),
        (
            REPLACE_FILE,
            Option("SHeet", "the sheet; Sheet1 by default", Argument('"name"[, modify|replace]', _sheet)),
            Option("SHEETMODify", "write over those cells of the sheet, and keep the others"),
            Option("SHEETREPlace", "empty the sheet first"),
            Option(
                "FIRSTrow", "put the names or the labels in the first row", choice("VARiables", "VARLabels")
            ),
            Option("cell", "the top left cell; A1 by default", Argument("start", _cell)),
            Option("NOLabel", "write codes, not their labels"),
            Option("MISSing", "what to write for a missing value; nothing by default", TEXT),
            Option("DATEstring", "write dates as text in this format", Argument("%fmt", _date_format)),
        ),
        (Excludes("sheetmodify", "sheetreplace"),),
        examples=('export excel id d y1 using "scores.xlsx", firstrow(variables) replace',),
        qualifiers=True,
        using=True,
        conduct=Conduct("file:<file>", reports=False),
        in_shell=InShell(writes_file=True),
        lacks="KEEPCELLFMT LOCale",
    ),
)
