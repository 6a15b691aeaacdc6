"""The table of functions, and the names of those that Stata has and we lack."""

from rocstata.data.functions import (
    dates,
    distributions,
    mathematics,
    matrices,
    patterns,
    programming,
    random_numbers,
    strings,
)
from rocstata.data.functions.definition import Function
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.varlists import did_you_mean

SUBJECTS: dict[str, tuple[Function, ...]] = {
    "Mathematics": mathematics.FUNCTIONS,
    "Programming": programming.FUNCTIONS,
    "Strings": strings.FUNCTIONS,
    "Regular expressions": patterns.FUNCTIONS,
    "Dates and times": dates.FUNCTIONS,
    "Distributions": distributions.FUNCTIONS,
    "Random numbers": random_numbers.FUNCTIONS,
    "Matrices": matrices.FUNCTIONS,
}
FUNCTIONS = {
    name: function
    for functions in SUBJECTS.values()
    for function in functions
    for name in (function.name, *function.synonyms)
}

LACKING = """
    _caller byteorder fileread filereaderror filewrite frval _frval has_eprop matrix replay tin twithin
    bofd dofb Cdhms Chms Clock Cmdyhms Cofc cofC Cofd dofC hhC mmC ssC tC isleapsecond clockdiff Clockdiff
    clockdiff_frac Clockdiff_frac clockpart Clockpart datediff_frac datepart dayssincedow dayssinceweekday
    daysuntildow daysuntilweekday firstdowofmonth firstweekdayofmonth lastdowofmonth lastweekdayofmonth
    nextbirthday nextdow nextleapyear nextweekday previousbirthday previousdow previousleapyear previousweekday
    binormal cauchy cauchyden cauchytail invcauchy invcauchytail lncauchyden dgammapda dgammapdada dgammapdadx
    dgammapdx dgammapdxdx dunnettprob invdunnettprob tukeyprob invtukeyprob igaussian igaussianden igaussiantail
    invigaussian invigaussiantail lnigaussianden lnigammaden laplace laplaceden laplacetail invlaplace
    invlaplacetail lnlaplaceden invexponentialtail invlogistictail lnmvnormalden lnwishartden lniwishartden
    nbetaden nibeta invnibeta nbinomial nbinomialp nbinomialtail invnbinomial invnbinomialtail nchi2den
    nchi2tail invnchi2 invnchi2tail npnchi2 nF nFden nFtail invnF invnFtail npnF ntden invnt invnttail npnt
    weibull weibullden weibulltail invweibull invweibulltail weibullph weibullphden weibullphtail invweibullph
    invweibullphtail rigaussian tprob invchi invfprob nchi invnchi npnchi group y
    collatorlocale collatorversion regexcapturenamed soundex soundex_nara tobytes udsubstr uisdigit uisletter
    ustrcompare ustrcompareex ustrfix ustrfrom ustrinvalidcnt ustrsortkey ustrsortkeyex ustrtohex ustrunescape
    ustrword ustrwordcount wordbreaklocale coleqnumb colnfreeparms roweqnumb rownfreeparms
"""
# Those that give a matrix belong to matrix expressions.
_GIVING_MATRICES = (
    "cholesky corr diag get hadamard I inv invsym J matuniform nullmat sweep syminv vec vecdiag"
)


def no_such_function(name: str) -> StataError:
    if name in LACKING.split():
        return Unsupported(f"unknown function {name}()", 133, "Stata has it, but rocstata does not")
    if name in _GIVING_MATRICES.split():
        return StataError("matrix operators that return matrices not allowed in this context", 509)
    return StataError(f"unknown function {name}()", 133, did_you_mean(name, FUNCTIONS))
