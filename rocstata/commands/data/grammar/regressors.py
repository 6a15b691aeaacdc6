"""The commands that make a model's terms as variables: indicators and splines."""

from rocstata.commands.data.grammar.arguments import NAME
from rocstata.syntax.arguments import INTEGER, NUMLIST
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, Needs
from rocstata.syntax.options import Option

_MKSPLINE = Grammar(
    "mkspline",
    "data.splines:mkspline",
    "Make the terms of a linear or a restricted cubic spline.",
    (
        "mkspline newvar # newvar [# newvar ...] = varname [if] [in] [, marginal displayknots]",
        "mkspline stub # = varname [if] [in] [, marginal pctile displayknots]",
        "mkspline stub = varname [if] [in], cubic [nknots(#) knots(numlist) displayknots]",
    ),
    (
        Option("Marginal", "let each coefficient be the change of slope at a knot"),
        Option("Pctile", "put the knots at percentiles, not at equal distances"),
        Option("cubic", "make a restricted cubic spline"),
        Option("NKnots", "how many knots, at Harrell's percentiles; 5 by default", INTEGER),
        Option("Knots", "the knots of the cubic spline", NUMLIST),
        Option("DIsplayknots", "show the knots"),
    ),
    (
        Needs("nknots", "cubic"),
        Needs("knots", "cubic"),
        Excludes("cubic", "marginal"),
        Excludes("cubic", "pctile"),
    ),
    examples=("mkspline young 50 old = age", "mkspline s = age, cubic knots(40 50 60)"),
    qualifiers=True,
    weights=("fweight",),
    conduct=Conduct(changes_data=True, writes="r new:<target>*", reports=False, any_order=True),
)

GRAMMARS = (
    Grammar(
        "xi",
        "data.indicators:run",
        "Make indicator variables for i.a, i.a*i.b, i.a*x and i.a|x, and run a command on them.",
        ("xi terms [, options]", "xi [, options]: command"),
        (
            Option("Prefix", "what the names start with; _I by default", NAME),
            Option("noomit", "make an indicator for the first level too"),
        ),
        examples=("xi: logit d y1 i.site",),
        raw=True,
        prefix="colon",
        conduct=Conduct(
            by="groups", writes="new:_I* change:_I* new:<Prefix()>* change:<Prefix()>* notes", reports=False
        ),
    ),
    _MKSPLINE,
    _MKSPLINE._replace(
        spelling="mkspline2",
        runner="data.splines:mkspline2",
        summary="Buis's mkspline, which also notes a cubic spline in the data's characteristics.",
        usage=tuple(line.replace("mkspline", "mkspline2") for line in _MKSPLINE.usage),
        examples=(),
    ).with_conduct(writes="r notes new:<target>*"),
)
