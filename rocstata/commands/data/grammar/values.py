"""The commands that convert the values of variables, or change how they are stored."""

from rocstata.commands.common.options import NUMBER_FORMAT
from rocstata.commands.data.grammar.arguments import IGNORED_CHARACTERS, NAME, NEW_NAMES, positive
from rocstata.syntax.arguments import NEWVAR, text_named
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, Needs
from rocstata.syntax.options import Option

_DESTRING_OPTIONS = (
    Option("Ignore", "characters to remove first", IGNORED_CHARACTERS),
    Option("force", "make missing what is not a number"),
    Option("float", "store decimals as float, not double"),
    Option("percent", "divide by 100 if there are percent signs"),
)

_CHANGING = (
    Grammar(
        "recode",
        "data.recode:run_recode",
        "Map values to others.",
        ('recode varlist (values = # ["label"]) ... [if] [in] [, options]',),
        (
            Option("Generate", "put the results in new variables", NEW_NAMES),
            Option("into", "the same as generate()", NEW_NAMES),
            Option("PREfix", "put them in new variables with this prefix", NAME),
            Option("Label", "name of the value label that the rules define", NAME),
            Option("COPYrest", "copy the rows outside if and in to the new variables"),
        ),
        (Excludes("generate", "prefix"), Excludes("into", "prefix"), Excludes("generate", "into")),
        qualifiers=True,
        conduct=Conduct(
            by="rows",
            writes="!Generate?!into?!PREfix?change:<target> new:<into()> new:<Generate()> new:<PREfix()>* Label?labels",
            any_order=True,
        ),
        lacks="Test",
    ),
    Grammar(
        "ENcode",
        "data.conversion:run_encode",
        "Number the values of a string variable.",
        ("encode varname [if] [in], generate(newvar) [options]",),
        (
            Option("Generate", "the new variable", NEWVAR),
            Option("Label", "the value label to use and extend", NAME),
            Option("NOExtend", "refuse values that the label lacks"),
        ),
        qualifiers=True,
        conduct=Conduct(writes="new:<Generate()> Label?labels", any_order=True),
    ),
    Grammar(
        "DECode",
        "data.conversion:run_decode",
        "Make a string variable of value labels.",
        ("decode varname [if] [in], generate(newvar) [maxlength(#)]",),
        (
            Option("Generate", "the new variable", NEWVAR),
            Option("MAXLength", "cut the labels to this length", positive("maxlength")),
        ),
        qualifiers=True,
        conduct=Conduct(writes="new:<Generate()>", any_order=True),
    ),
    Grammar(
        "destring",
        "data.conversion:run_destring",
        "Read string variables as numbers.",
        ("destring [varlist], generate(newvars)|replace [options]",),
        (
            Option("Generate", "put the numbers in new variables", NEW_NAMES),
            Option("replace", "put them in place of the strings"),
            *_DESTRING_OPTIONS,
            Option("dpcomma", "read commas as decimal points"),
        ),
        (Excludes("generate", "replace"),),
        conduct=Conduct(
            writes="replace?change:<body> replace?!body?change:* new:<Generate()> Generate?positions"
        ),
    ),
    Grammar(
        "tostring",
        "data.conversion:run_tostring",
        "Write numeric variables as strings.",
        ("tostring varlist, generate(newvars)|replace [options]",),
        (
            Option("Generate", "put the strings in new variables", NEW_NAMES),
            Option("replace", "put them in place of the numbers"),
            Option("force", "convert even if the text does not read back as the same number"),
            Option("format", "the format to write in; %12.0g by default", NUMBER_FORMAT),
            Option("Usedisplayformat", "write each variable in its own format"),
        ),
        (Excludes("generate", "replace"), Excludes("format", "usedisplayformat")),
        conduct=Conduct(writes="replace?change:<body> new:<Generate()> Generate?positions"),
    ),
    Grammar(
        "split",
        "data.split:run",
        "Cut a string variable into parts.",
        ("split varname [if] [in] [, options]",),
        (
            Option("Generate", "how the new names start; the variable's name by default", NAME),
            Option("Parse", "the strings to cut at; blanks by default", text_named("strings")),
            Option("Limit", "make at most this many variables", positive("limit")),
            Option("NOTrim", "keep the outer blanks"),
            Option("destring", "read the parts as numbers"),
            *_DESTRING_OPTIONS,
        ),
        tuple(Needs(option.name, "destring") for option in _DESTRING_OPTIONS),
        qualifiers=True,
        conduct=Conduct(writes="new:<Generate()>* !Generate?new:<first>* r", any_order=True),
    ),
    Grammar(
        "mvdecode",
        "data.missing_codes:run_mvdecode",
        "Turn numbers into missing values.",
        ("mvdecode varlist [if] [in], mv(numlist [= code] [\\ ...])",),
        (Option("mv", "the numbers, and the missing value that each list becomes", text_named("rules")),),
        qualifiers=True,
        conduct=Conduct(writes="change:<body>", any_order=True),
    ),
    Grammar(
        "mvencode",
        "data.missing_codes:run_mvencode",
        "Turn missing values into numbers.",
        ("mvencode varlist [if] [in], mv([code =] # [\\ ...]) [override]",),
        (
            Option(
                "mv", "the number for every missing value, or for each code and for else", text_named("rules")
            ),
            Option("Override", "allow a number that the variable already holds"),
        ),
        qualifiers=True,
        conduct=Conduct(writes="change:<body>", any_order=True),
    ),
    Grammar(
        "clonevar",
        "data.clonevar:run",
        "Copy a variable with its type, format and labels.",
        ("clonevar newvar = varname [if] [in]",),
        qualifiers=True,
        conduct=Conduct(writes="new:<target>", any_order=True),
    ),
    Grammar(
        "compress",
        "data.storage:run_compress",
        "Give variables the smallest type that holds their values.",
        ("compress [varlist]",),
        (Option("NOCOALesce", "accepted: it changes only Stata's use of memory"),),
        conduct=Conduct(writes="notes"),
    ),
    Grammar(
        "recast",
        "data.storage:run_recast",
        "Change the storage type of variables.",
        ("recast type varlist [, force]",),
        (Option("force", "do so even if values change"),),
        conduct=Conduct(writes="change:<body>"),
    ),
)

GRAMMARS = tuple(grammar.with_conduct(changes_data=True, reports=False) for grammar in _CHANGING)
