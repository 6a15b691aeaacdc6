"""The commands that change variables, rows and labels."""

from rocstata.syntax.arguments import (
    NEWVAR,
    TEXT,
    VARNAME,
)
from rocstata.syntax.grammar import Excludes, Grammar
from rocstata.syntax.options import Option

_NAME = NEWVAR._replace(placeholder="name")
_NEW_NAMES = NEWVAR._replace(placeholder="newvars")


_CHANGING = (
    Grammar(
        "Generate",
        "data.assignment:run_generate",
        "Make a variable.",
        ("generate [type] newvar[:label] = exp [if] [in]",),
        (
            Option("before", "put it before this variable", VARNAME),
            Option("after", "put it after this variable", VARNAME),
        ),
        (Excludes("before", "after"),),
        qualifiers=True,
        writes="new:<target>",
        any_order=True,
        by="rows",
    ),
    Grammar(
        "replace",
        "data.assignment:run_replace",
        "Change a variable, row by row.",
        ("replace varname = exp [if] [in]",),
        (Option("NOPromote", "keep the storage type, even if values are lost"),),
        qualifiers=True,
        writes="change:<target>",
        any_order=True,
        by="rows",
    ),
    Grammar(
        "keep",
        "data.rows:run_keep",
        "Keep variables or rows.",
        ("keep varlist", "keep [if] [in]"),
        qualifiers=True,
        writes="if?rows !if?others:<body>",
        any_order=True,
        by="rows",
    ),
    Grammar(
        "drop",
        "data.rows:run_drop",
        "Drop variables or rows.",
        ("drop varlist", "drop [if] [in]"),
        qualifiers=True,
        writes="if?rows !if?change:<body>",
        any_order=True,
        by="rows",
    ),
    Grammar(
        "REName",
        "data.columns:run_rename",
        "Rename variables.",
        ("rename old new", "rename (old1 old2) (new1 new2)", "rename varlist, lower|upper"),
        (Option("Lower", "make the names lower case"), Option("Upper", "make the names upper case")),
        (Excludes("lower", "upper"),),
        writes="change:<body> new:<body> Lower?new:* Upper?new:*",
    ),
    Grammar(
        "SOrt",
        "data.rows:run_sort",
        "Sort the rows.",
        ("sort varlist [, stable]",),
        (Option("stable", "keep tied rows in their order; always implied"),),
        writes="order",
    ),
    Grammar(
        "expand",
        "data.rows:run_expand",
        "Repeat rows.",
        ("expand [=]exp [if] [in]",),
        (Option("GENerate", "mark the copies with 1", NEWVAR),),
        qualifiers=True,
        writes="rows new:<GENerate()>",
        any_order=True,
    ),
    Grammar(
        "recode",
        "data.recode:run_recode",
        "Map values to others.",
        ('recode varlist (values = # ["label"]) ... [if] [in] [, options]',),
        (
            Option("Generate", "put the results in new variables", _NEW_NAMES),
            Option("PREfix", "put them in new variables with this prefix", _NAME),
            Option("Label", "name of the value label that the rules define", _NAME),
            Option("COPYrest", "copy the rows outside if and in to the new variables"),
        ),
        (Excludes("generate", "prefix"),),
        qualifiers=True,
        writes="!Generate?!PREfix?change:<target> new:<Generate()> new:<PREfix()>* Label?labels",
        any_order=True,
    ),
    Grammar(
        "ENcode",
        "data.conversion:run_encode",
        "Number the values of a string variable.",
        ("encode varname [if] [in], generate(newvar) [options]",),
        (
            Option("Generate", "the new variable", NEWVAR),
            Option("Label", "the value label to use and extend", _NAME),
            Option("NOExtend", "refuse values that the label lacks"),
        ),
        qualifiers=True,
        writes="new:<Generate()> Label?labels",
        any_order=True,
    ),
    Grammar(
        "destring",
        "data.conversion:run_destring",
        "Read string variables as numbers.",
        ("destring [varlist], generate(newvars)|replace [options]",),
        (
            Option("Generate", "put the numbers in new variables", _NEW_NAMES),
            Option("replace", "put them in place of the strings"),
            Option("Ignore", "characters to remove first", TEXT),
            Option("force", "make missing what is not a number"),
            Option("float", "store decimals as float, not double"),
            Option("percent", "divide by 100 if there are percent signs"),
            Option("dpcomma", "read commas as decimal points"),
        ),
        (Excludes("generate", "replace"),),
        writes="replace?change:<body> replace?!body?change:* new:<Generate()>",
    ),
    Grammar(
        "LAbel VARiable",
        "data.labels:label_variable",
        "Label a variable.",
        ('label variable varname ["label"]',),
        raw=True,
        writes="notes",
    ),
    Grammar(
        "LAbel DAta",
        "data.labels:label_data",
        "Label the data.",
        ('label data ["label"]',),
        raw=True,
        writes="notes",
    ),
    Grammar(
        "LAbel DEfine",
        "data.labels:label_define",
        "Define a value label.",
        ('label define name # "label" ... [, add|modify|replace]',),
        (
            Option("Add", "add values to the label"),
            Option("modify", "add values or change them"),
            Option("replace", "define the label anew"),
        ),
        writes="labels",
    ),
    Grammar(
        "LAbel VALues",
        "data.labels:label_values",
        "Attach a value label.",
        ("label values varlist [name|.]",),
        writes="labels",
    ),
    Grammar(
        "LAbel drop",
        "data.labels:label_drop",
        "Forget value labels.",
        ("label drop names|_all",),
        writes="labels",
    ),
)

_DESCRIBING = (
    Grammar(
        "LAbel List",
        "data.labels:label_list",
        "Show value labels.",
        ("label list [names]",),
        writes="r",
    ),
)

GRAMMARS = (*(grammar._replace(changes_data=True, reports=False) for grammar in _CHANGING), *_DESCRIBING)
