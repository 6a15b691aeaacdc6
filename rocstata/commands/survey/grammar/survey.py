"""The syntax of svyset."""

from rocstata.syntax.arguments import VARNAME, choice, text_named
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Option

GRAMMARS = (
    Grammar(
        "svyset",
        "survey.svyset:run",
        "Declare a survey's sampling units, strata and weights.",
        (
            "svyset [psu] [weight] [, options] [|| ssu [, strata(varname) fpc(varname)]] ...",
            "svyset [, clear]",
        ),
        (
            Option("STRata", "the strata of this stage", VARNAME),
            Option("Fpc", "each stratum's sampling rate, or its number of units in the population", VARNAME),
            Option("PSU", "the primary sampling units, as Stata 8 named them", VARNAME),
            Option(
                "SINGLEunit",
                "what a stratum with one sampling unit does to the variance; by default it makes it missing",
                choice("MISsing", "CERtainty", "SCAled", "CENtered"),
            ),
            Option("vce", "how the variance is estimated", text_named("LINEARized")),
            Option("clear", "forget the declaration"),
        ),
        weights=("pweight", "iweight"),
        raw=True,  # each stage, between ||, is read as a line of its own
        conduct=Conduct(writes="r notes survey", reports=False, any_order=True),
        lacks="WEIGHT BRRweight FAY BSRweight BSN JKRweight SDRweight DOF MSE POSTStrata POSTWeight RAKE REGress "
        "NOCLEAR clear()",
    ),
)
