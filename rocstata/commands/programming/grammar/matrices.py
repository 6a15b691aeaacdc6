"""The commands that make, name and show matrices."""

from rocstata.commands.common.options import NUMBER_FORMAT
from rocstata.commands.programming.grammar.programs import between, command
from rocstata.syntax.arguments import NEWVAR, TEXT, VARNAME, choice, text_named
from rocstata.syntax.grammar import Excludes, Grammar
from rocstata.syntax.options import Option

_NAME = NEWVAR._replace(placeholder="name")
_NO_CONSTANT = Option("NOCONstant", "leave out the column of ones")
_WEIGHTS = ("aweight", "fweight", "iweight", "pweight")


def _naming(subcommand: str, summary: str) -> Grammar:
    usage = f"matrix {subcommand.lower()} name = names"
    return command(f"MATrix {subcommand}", "matrices:name_matrix", summary, usage, "matrix:<first>")


GRAMMARS = (
    command(
        "MATrix",
        "matrices:define_matrix",
        "Define a matrix, or change part of one.",
        "matrix [define] name = matrix_exp\nmatrix name[row, column] = matrix_exp\n"
        r"matrix input name = (# # \ # #)",
        "matrix:<target> scalar:<target>",
        examples=("matrix b = invsym(X'*X)*X'*y", r"matrix R = nullmat(R) \ (r(area), r(se))"),
    ),
    command(
        "MATrix drop", "matrices:drop_matrices", "Forget matrices.", "matrix drop names|_all", "matrix:<body>"
    ),
    command(
        "MATrix Dir",
        "matrices:list_matrix_names",
        "List the matrices.",
        "matrix dir",
        "",
        raw=False,
        takes_body=False,
    ),
    command(
        "MATrix REName",
        "matrices:rename_matrix",
        "Rename a matrix.",
        "matrix rename old new [, replace]",
        "matrix:<body> scalar:<last>",
        Option("replace", "overwrite a matrix that has the new name"),
    ),
    _naming("ROWNames", "Name a matrix's rows."),
    _naming("COLNames", "Name a matrix's columns."),
    _naming("ROWEq", "Name the equations of a matrix's rows."),
    _naming("COLEq", "Name the equations of a matrix's columns."),
    command(
        "MATrix ACcum",
        "matrix_data:accumulate",
        "Form the cross-products X'X of variables.",
        "matrix accum name = varlist [if] [in] [weight] [, options]",
        "r matrix:<target> scalar:<target> matrix:<Means()> scalar:<Means()>",
        _NO_CONSTANT,
        Option("Deviations", "take each variable from its mean"),
        Option("Means", "put the means in this matrix", _NAME),
        qualifiers=True,
        weights=_WEIGHTS,
        lacks="ABSorb",
    ),
    command(
        "MATrix VECAccum",
        "matrix_data:accumulate_vector",
        "Form the cross-products y'X of the first variable with the others.",
        "matrix vecaccum name = varlist [if] [in] [weight] [, noconstant]",
        "r matrix:<target> scalar:<target>",
        _NO_CONSTANT,
        qualifiers=True,
        weights=_WEIGHTS,
    ),
    command(
        "MATrix SCOre",
        "matrix_data:score",
        "Combine the variables that name a row's columns, with its elements as weights.",
        "matrix score [type] newvar = row [if] [in] [, options]",
        "new:<target>",
        Option(
            "EQuation", "the equation to use; the first by default", _NAME._replace(placeholder="##|name")
        ),
        Option("replace", "change a variable that exists"),
        qualifiers=True,
        lacks="Missval forcezero",
    ),
    command(
        "mkmat",
        "matrix_data:run_mkmat",
        "Make a matrix of variables.",
        "mkmat varlist [if] [in] [, options]",
        "matrix:<MATrix()> scalar:<MATrix()> !MATrix?matrix:* !MATrix?scalar:*",
        Option("MATrix", "the name of one matrix for all; else each variable becomes its own", _NAME),
        Option("NOMISsing", "leave out the rows that have a missing value"),
        Option("ROWNames", "name the rows by this variable", VARNAME),
        Option("ROWEq", "name the rows' equations by this variable", VARNAME),
        Option("ROWPREfix", "text to put before each row's name", TEXT),
        Option("obs", "name the rows by their numbers in the data"),
        between("NCHar", "the length to which names are cut", 1, 32),
        rules=(Excludes("obs", "rownames"),),
        qualifiers=True,
    ).with_conduct(any_order=False),
    command(
        "svmat",
        "matrix_data:run_svmat",
        "Make variables of a matrix's columns.",
        "svmat [type] matrix [, names(col|eqcol|matcol|stub)]",
        "padding new:*",
        Option(
            "Names",
            "name them by the columns, or by a stub and a number",
            text_named("col|eqcol|matcol|stub"),
        ),
    ).with_conduct(any_order=False, changes_data=True),
    command(
        "matlist",
        "matrices:run_matlist",
        "Show a matrix as a table.",
        "matlist matrix_exp [, options]",
        "",
        Option("FORmat", "format of the elements; %9.0g by default", NUMBER_FORMAT),
        Option("TITle", "a line above the table", TEXT),
        Option("ROWtitle", "the heading of the row names", TEXT),
        between("TWidth", "the width of the row names; 12 by default", 4, 64),
        between("LEFt", "the blanks before each line", 0, 200),
        Option("NAMes", "which names to show", choice("All", "Rows", "Columns", "None")),
        Option("NONAMes", "the same as names(none)"),
        Option("BORder", "rules above and below", text_named("top|bottom|rows")),
        Option("LINes", "the rules between the names and the numbers", text_named("oneline|none")),
        Option("NOHAlf", "show all of a symmetric matrix"),
        Option("NOBlank", "leave out the blank line above"),
        lacks="TINDent SHOWCOLeq COLORCOLeq KEEPCOLeq ALIGNCOLNames NODOTz UNDerscore LINESIze CSPec RSPec BORder",
    ).with_conduct(reports=True),
)
