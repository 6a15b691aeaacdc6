"""The commands with which people build a curve and find its area by hand."""

from rocstata.syntax.arguments import INTEGER, NEWVAR
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.options import Option

GRAMMARS = (
    Grammar(
        "cumul",
        "data.curves:run_cumul",
        "Make a variable's cumulative distribution.",
        ("cumul varname [if] [in] [fw|aw=exp], generate(newvar) [options]",),
        (
            Option("Generate", "the new variable", NEWVAR),
            Option("Freq", "give counts, not shares"),
            Option("EQual", "give tied values the same share"),
        ),
        examples=("cumul y1 if d == 0, generate(specificity) equal",),
        qualifiers=True,
        weights=("aweight", "fweight"),
        conduct=Conduct(changes_data=True, writes="new:<Generate()>", reports=False, by="rows"),
    ),
    Grammar(
        "integ",
        "data.curves:run_integ",
        "The area under a curve, by the trapezoidal rule.",
        ("integ yvar xvar [if] [in], trapezoid",),
        (Option("Trapezoid", "join the points by straight lines; Stata's default, splines, is not run"),),
        qualifiers=True,
        conduct=Conduct(writes="r new:<Generate()>", any_order=True, by="groups"),
        lacks="Generate replace Initial",
    ),
    Grammar(
        "range",
        "data.curves:run_range",
        "Make a variable that runs in equal steps from one number to another.",
        ("range newvar first last [rows]",),
        raw=True,
        conduct=Conduct(changes_data=True, writes="rows new:<first>", reports=False),
    ),
    Grammar(
        "insobs",
        "data.curves:run_insobs",
        "Insert empty rows, by default at the end.",
        ("insobs # [, before(#) after(#)]",),
        (Option("before", "put them before this row", INTEGER), Option("after", "or after it", INTEGER)),
        (Excludes("before", "after"),),
        conduct=Conduct(changes_data=True, writes="rows", reports=False),
    ),
)
