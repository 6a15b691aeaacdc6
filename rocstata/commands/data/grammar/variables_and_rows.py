"""The commands that make, drop, name and arrange variables and rows."""

from rocstata.syntax.arguments import INTEGER, NEWVAR, VARNAME, checked
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.options import Option

_FIRST_NUMBER = checked(INTEGER, lambda number: number >= 0, "the first number must be a nonnegative integer")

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
        conduct=Conduct(writes="new:<target> before?positions after?positions", any_order=True, by="rows"),
    ),
    Grammar(
        "replace",
        "data.assignment:run_replace",
        "Change a variable, row by row.",
        ("replace varname = exp [if] [in]",),
        (Option("NOPromote", "keep the storage type, even if values are lost"),),
        qualifiers=True,
        conduct=Conduct(writes="change:<target>", any_order=True, by="rows"),
    ),
    Grammar(
        "keep",
        "data.rows:run_keep",
        "Keep variables or rows.",
        ("keep varlist", "keep [if] [in]"),
        qualifiers=True,
        conduct=Conduct(writes="if?rows !if?others:<body>", any_order=True, by="rows"),
    ),
    Grammar(
        "drop",
        "data.rows:run_drop",
        "Drop variables or rows.",
        ("drop varlist", "drop [if] [in]"),
        qualifiers=True,
        conduct=Conduct(writes="if?rows !if?change:<body>", any_order=True, by="rows"),
    ),
    Grammar(
        "REName",
        "data.rename:run",
        "Rename variables.",
        (
            "rename old new",
            "rename (old1 old2) (new1 new2) [, options]",
            "rename oldpattern newpattern [, options]",
            "rename varlist, lower|upper|proper",
        ),
        (
            Option("Lower", "make the names lower case"),
            Option("Upper", "make the names upper case"),
            Option("Proper", "give each word of the names a capital"),
            Option("ADDnumber", "let # in the new name count from 1"),
            Option("ADDnumber", "let it count from this number", _FIRST_NUMBER),
            Option("RENUMber", "replace the numbers that # matched by 1, 2, ..."),
            Option("RENUMber", "replace them, starting from this number", _FIRST_NUMBER),
            Option("sort", "number the variables in the order of their old names"),
            Option("r", "store the old and the new names in r()"),
        ),
        (Excludes("addnumber", "renumber"),),
        conduct=Conduct(
            writes="!Dryrun?change:<renamed> !Dryrun?new:<renamed> Lower?new:* Upper?new:* Proper?new:* r?r"
        ),
        lacks="Dryrun",
    ),
    Grammar(
        "order",
        "data.order:run_order",
        "Move variables.",
        ("order varlist [, options]",),
        (
            Option("first", "move them to the front; the default"),
            Option("last", "move them to the end"),
            Option("Before", "move them before this variable", VARNAME),
            Option("After", "move them after this variable", VARNAME),
            Option("ALPHAbetic", "put them in alphabetical order"),
            Option("SEQuential", "the same, with x2 before x10"),
        ),
        (Excludes("alphabetic", "sequential"),),
        # What a range such as a-c means is no longer known.
        conduct=Conduct(writes="positions new:*"),
    ),
    Grammar(
        "aorder",
        "data.order:run_aorder",
        "The old name of order, sequential.",
        ("aorder [varlist]",),
        conduct=Conduct(writes="positions new:*"),
    ),
    Grammar(
        "MOVe",
        "data.order:run_move",
        "Put a variable in the place of another, as before order had before().",
        ("move varname varname",),
        conduct=Conduct(writes="positions new:*"),
    ),
    Grammar(
        "SOrt",
        "data.rows:run_sort",
        "Sort the rows.",
        ("sort varlist [in] [, stable]",),
        (Option("stable", "keep tied rows in their order; always implied"),),
        qualifiers=True,
        conduct=Conduct(writes="order"),
    ),
    Grammar(
        "gsort",
        "data.rows:run_gsort",
        "Sort the rows, descending by the variables that have a minus.",
        ("gsort [+|-]varname [[+|-]varname ...] [, options]",),
        (
            Option("Generate", "number the groups of tied rows", NEWVAR),
            Option("Mfirst", "put missing values first where the order descends"),
        ),
        conduct=Conduct(writes="order new:<Generate()>"),
    ),
    Grammar(
        "expand",
        "data.rows:run_expand",
        "Repeat rows.",
        ("expand [=]exp [if] [in]",),
        (Option("GENerate", "mark the copies with 1", NEWVAR),),
        qualifiers=True,
        conduct=Conduct(writes="rows new:<GENerate()>", any_order=True),
    ),
)

GRAMMARS = tuple(grammar.with_conduct(changes_data=True, reports=False) for grammar in _CHANGING)
