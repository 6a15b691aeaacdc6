"""The commands that work on the data as a table: joining, grouping and reshaping it, and finding repeated rows."""

from rocstata.commands.common.options import NUMBER_FORMAT
from rocstata.commands.data.grammar.arguments import VARLIST_OR_NONE
from rocstata.syntax.arguments import NEWVAR, VARLIST, text_named
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, Needs
from rocstata.syntax.options import Option

_FROM_USING = (
    Option("NOLabel", "do not copy value labels from the file"),
    Option("NONOTEs", "do not copy notes from the file"),
    Option("force", "make missing the file's values of a variable that is a string on one side only"),
)
_RESHAPE_OPTIONS = (
    Option("i", "the variables that identify a row of the wide data", VARLIST),
    Option("j", "the variable that tells the long rows apart; _j by default", text_named("varname [values]")),
    Option("String", "j holds text"),
)
_LIST_OPTIONS = (
    Option("NOLabel", "show codes, not their labels"),
    Option("clean", "leave out the lines"),
    Option("SEParator", "rows between lines; 5 by default", text_named("#")),
    Option("sepby", "draw a line whenever these variables change", VARLIST),
    Option("ABbreviate", "width to which names may be cut; 8 by default", text_named("#")),
    Option("NOObs", "accepted: the rows' numbers are a column of the table"),
)
_LIST_LACKS = (
    "Compress NOCompress fast STRing Table Display Header NOHeader DIVider mean sum N LABVar CONstant NOTRim"
    " ABSolute NODOTz SUBVARname LINEsize"
)

_CHANGING = (
    Grammar(
        "MERge",
        "data.merge:run",
        "Add the variables of a .dta file, matching rows by key.",
        (
            "merge 1:1|m:1|1:m|m:m varlist using filename [, options]",
            "merge 1:1 _n using filename [, options]",
            "merge [varlist] using filename [, options]",
        ),
        (
            Option("KEEPUSing", "take only these variables from the file", VARLIST_OR_NONE),
            Option(
                "keep",
                "keep these rows: master, using, match; old syntax: as keepusing()",
                text_named("results"),
            ),
            Option("assert", "fail unless every row is one of these", text_named("results")),
            Option("GENerate", "name of the variable that marks the results; _merge by default", NEWVAR),
            Option("NOGENerate", "make no such variable"),
            Option("update", "fill missing values from the file"),
            Option("replace", "with update, also let the file's values win a conflict"),
            Option("NOREPort", "leave out the table"),
            Option("sorted", "fail unless both datasets are sorted by the keys"),
            *_FROM_USING,
            Option("_merge", "old syntax: as generate()", NEWVAR),
            Option("UNIQue", "old syntax: keys may not repeat"),
            Option("UNIQMaster", "old syntax: keys may not repeat in memory"),
            Option("UNIQUSing", "old syntax: keys may not repeat in the file"),
            Option("sort", "old syntax: sort first; implies unique"),
            Option("NOKeep", "old syntax: drop the rows that only the file has"),
            Option("NOSummary", "old syntax: make no marker for each file, as is always so with one file"),
        ),
        (Excludes("generate", "nogenerate"), Needs("replace", "update")),
        using=True,
        conduct=Conduct(writes="data"),
    ),
    Grammar(
        "APpend",
        "data.append:run",
        "Add the rows of .dta files.",
        ("append using filename [filename ...] [, options]",),
        (
            Option("GENerate", "mark each row's source: 0 for memory, 1 for the first file, ...", NEWVAR),
            Option("keep", "take only these variables from the files", VARLIST),
            *_FROM_USING,
        ),
        using=True,
        takes_body=False,
        conduct=Conduct(writes="data"),
    ),
    Grammar(
        "collapse",
        "data.collapse:run_collapse",
        "Replace the data by statistics of groups.",
        ("collapse [(stat)] varlist|newvar=varname ... [if] [in] [weight] [, options]",),
        (
            Option("by", "make a row for each group of these variables", VARLIST_OR_NONE),
            Option("cw", "use only the rows in which no variable is missing"),
            Option("fast", "accepted: it changes only Stata's speed"),
        ),
        examples=("collapse (mean) y1 (max) d (count) n=y1, by(site)",),
        qualifiers=True,
        weights=("aweight", "fweight", "iweight", "pweight"),
        conduct=Conduct(writes="rows new:*", any_order=True),
    ),
    Grammar(
        "contract",
        "data.collapse:run_contract",
        "Replace the data by the count of each combination.",
        ("contract varlist [if] [in] [weight] [, options]",),
        (
            Option("Freq", "name of the count; _freq by default", NEWVAR),
            Option("CFreq", "add the running count", NEWVAR),
            Option("Percent", "add the percentage", NEWVAR),
            Option("CPercent", "add the running percentage", NEWVAR),
            Option("float", "store percentages as float, not double"),
            Option("FORMat", "their format; %8.2f by default", NUMBER_FORMAT),
            Option("Zero", "include the combinations that do not occur"),
            Option("nomiss", "leave out rows with a missing value"),
        ),
        qualifiers=True,
        weights=("fweight",),
        conduct=Conduct(
            writes="rows new:_freq new:<Freq()> new:<CFreq()> new:<Percent()> new:<CPercent()>",
            any_order=True,
        ),
    ),
    Grammar(
        "reshape long",
        "data.reshape:to_long",
        "Turn the variables stub1, stub2, ... into rows.",
        ("reshape long stubs, i(varlist) [options]", "reshape long"),
        _RESHAPE_OPTIONS,
        conduct=Conduct(writes="rows new:*"),
        lacks="ATwl favor",
    ),
    Grammar(
        "reshape wide",
        "data.reshape:to_wide",
        "Turn rows into the variables stub1, stub2, ....",
        ("reshape wide stubs, i(varlist) [options]", "reshape wide"),
        _RESHAPE_OPTIONS,
        conduct=Conduct(writes="rows new:*"),
        lacks="ATwl favor",
    ),
    Grammar(
        "duplicates Tag",
        "data.duplicates:tag",
        "Count the other copies of each row.",
        ("duplicates tag [varlist] [if] [in], generate(newvar)",),
        (Option("Generate", "the new variable", NEWVAR),),
        qualifiers=True,
        conduct=Conduct(writes="new:<Generate()>", any_order=True, by="lacking"),
    ),
    Grammar(
        "duplicates drop",
        "data.duplicates:drop",
        "Drop all but the first of each group of copies.",
        ("duplicates drop [if] [in]", "duplicates drop varlist [if] [in], force"),
        (Option("force", "drop rows that differ outside the varlist"),),
        qualifiers=True,
        conduct=Conduct(writes="rows r", any_order=True, by="lacking"),
    ),
)

_CHECKING = (
    Grammar(
        "duplicates Report",
        "data.duplicates:report",
        "Count the rows that have copies.",
        ("duplicates report [varlist] [if] [in]",),
        qualifiers=True,
        conduct=Conduct(writes="r", any_order=True, by="lacking"),
    ),
    Grammar(
        "duplicates List",
        "data.duplicates:list_all",
        "Show the rows that have copies.",
        ("duplicates list [varlist] [if] [in] [, options]",),
        _LIST_OPTIONS,
        qualifiers=True,
        conduct=Conduct(writes="", by="lacking"),
        lacks=_LIST_LACKS,
    ),
    Grammar(
        "duplicates Examples",
        "data.duplicates:list_examples",
        "Show one row of each group of copies.",
        ("duplicates examples [varlist] [if] [in] [, options]",),
        _LIST_OPTIONS,
        qualifiers=True,
        conduct=Conduct(writes="", by="lacking"),
        lacks=_LIST_LACKS,
    ),
    Grammar(
        "isid",
        "data.duplicates:run_isid",
        "Fail unless the variables identify the rows.",
        ("isid varlist [using filename] [, options]",),
        (Option("Sort", "then sort by them"), Option("Missok", "allow missing values")),
        using=True,
        conduct=Conduct(writes="check Sort?order", reports=False),
    ),
)

GRAMMARS = (*(grammar.with_conduct(changes_data=True, reports=False) for grammar in _CHANGING), *_CHECKING)
