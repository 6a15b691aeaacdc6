"""The commands that describe and check the data."""

from rocstata.commands.common.options import LEVEL_OPTION, integer_between
from rocstata.syntax.arguments import NUMLIST, VARLIST, checked
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.options import Option

_LARGEST = 2045  # Stata's bound on the counts and widths in these options

GRAMMARS = (
    Grammar(
        "COUnt",
        "summaries.rows:run_count",
        "Count rows.",
        ("count [if] [in]",),
        qualifiers=True,
        takes_body=False,
        conduct=Conduct(writes="r", any_order=True, by="groups", spaces_groups=False),
    ),
    Grammar(
        "List",
        "summaries.rows:run_list",
        "Show rows.",
        ("list [varlist] [if] [in] [, options]",),
        (
            Option("NOObs", "leave out the row numbers"),
            Option("NOLabel", "show codes, not their labels"),
            Option("clean", "leave out the lines"),
            Option(
                "SEParator", "rows between lines; 5 by default", integer_between("separator", 0, _LARGEST)
            ),
            Option("sepby", "draw a line whenever these variables change", VARLIST),
            Option(
                "ABbreviate",
                "width to which names may be cut; 8 by default",
                integer_between("abbreviate", 1, _LARGEST),
            ),
            Option("Compress", "cut names to 5"),
            Option("STRing", "width to which strings are cut", integer_between("string", 1, _LARGEST)),
            Option("NOHeader", "leave out the names"),
            Option("DIVider", "draw lines between the columns"),
            Option("ABSolute", "after by, number the rows as in the whole data"),
            Option("Table", "keep one table, however wide"),
            Option(
                "LINEsize",
                "width from which each row gets a box of its own",
                integer_between("linesize", 40, _LARGEST),
            ),
        ),
        qualifiers=True,
        conduct=Conduct(writes="", by="groups"),
        lacks="Display Header NOCompress fast mean sum N LABVar CONStant NOTRim NODOTZ SUBvarname sepbyexp ds "
        "NODisplay DOUBLEspace RELative FOOTer",
    ),
    Grammar(
        "SUmmarize",
        "summaries.summarize:run",
        "Means, standard deviations and percentiles.",
        ("summarize [varlist] [if] [in] [aw|fw=exp] [, options]",),
        (
            Option("Detail", "add percentiles, skewness and kurtosis"),
            Option("Format", "use each variable's own format"),
            Option("MEANonly", "print nothing, and store no variance"),
            Option(
                "SEParator",
                "variables between lines; 5 by default",
                integer_between("separator", 0, _LARGEST),
            ),
            Option("vsquish", "leave out the blank rows around factors"),
            Option("NOFVLABel", "show the levels of factors as numbers, not by their labels"),
        ),
        (Excludes("detail", "meanonly"),),
        qualifiers=True,
        weights=("aweight", "fweight", "iweight"),
        lacks="NOEMPTYcells BASElevels ALLBASElevels FVWRAP FVWRAPON FVLABel NOFormat",
        conduct=Conduct(writes="r", any_order=True, by="groups"),
    ),
    Grammar(
        "centile",
        "summaries.centile:run",
        "Percentiles, with intervals that assume no distribution.",
        ("centile [varlist] [if] [in] [, options]",),
        (
            Option(
                "Centile",
                "the percentages; 50 by default",
                checked(NUMLIST, lambda percent: 0 <= percent <= 100, "centile() must be between 0 and 100"),
            ),
            Option("CCi", "take values of the sample as the limits, which is conservative"),
            LEVEL_OPTION,
        ),
        examples=("centile y1 if d == 0, centile(90 95)",),
        qualifiers=True,
        conduct=Conduct(writes="r", any_order=True, by="groups"),
        lacks="Normal Meansd",
    ),
    Grammar(
        "ASsert",
        "summaries.assertion:run",
        "Stop unless a claim holds in every row.",
        ("assert exp [if] [in]",),
        (
            Option("Rc0", "report a false claim, but go on"),
            Option("Null", "stop if no row is checked"),
            Option("Fast", "do not count the contradictions"),
        ),
        qualifiers=True,
        conduct=Conduct(writes="check", reports=False, any_order=True, by="rows"),
    ),
)
