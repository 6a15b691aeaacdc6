"""The syntax of `tabulate` and its kin, `tabstat`, `correlate`, `pwcorr` and `describe`."""

from rocstata.commands.common.options import NUMBER_FORMAT, integer_between
from rocstata.errors import StataError
from rocstata.syntax.arguments import NEWVAR, REAL, VARNAME, Argument, checked, choice
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InShell, Needs
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

# Each spelling in statistics(), with the titles of what it stands for.
_STATISTICS = {
    "MEan": "mean",
    "COunt": "N",
    "n": "N",
    "SUm": "sum",
    "MAx": "max",
    "MIn": "min",
    "Range": "range",
    "sd": "sd",
    "Variance": "variance",
    "cv": "cv",
    "SEmean": "se(mean)",
    "SKewness": "skewness",
    "Kurtosis": "kurtosis",
    "MEDian": "p50",
    "iqr": "iqr",
    "q": "p25 p50 p75",
    **{f"p{percent}": f"p{percent}" for percent in (1, 5, 10, 25, 50, 75, 90, 95, 99)},
}


def _read_statistics(text: str) -> tuple[str, ...]:
    titles: list[str] = []
    for word in text.replace(",", " ").lower().split():
        spelling = next((each for each in _STATISTICS if abbreviates(word, each)), None)
        if spelling is None:
            raise StataError(
                f"unknown statistic: {word}", hint=f"choose from {' '.join(_STATISTICS).lower()}"
            )
        titles += _STATISTICS[spelling].split()
    if not titles:
        raise ValueError(text)
    return tuple(titles)


def _read_columns(text: str) -> object:
    return choice("Variables", "Statistics").read(text.replace("stats", "stat").replace("vars", "var"))


def _significance(name: str) -> Argument:
    return checked(REAL, lambda level: 0 < level < 100, f"{name}() must be between 0 and 100")


_MATRIX = NEWVAR._replace(placeholder="matrix")
_STATISTIC_LIST = Argument("statistics", _read_statistics)
_TABULATE_OPTIONS = (
    Option("Missing", "count missing values too"),
    Option("NOLabel", "show codes, not their labels"),
    Option("NOFreq", "leave out the frequencies"),
    Option("sort", "one-way: the commonest value first"),
)
_TESTS = (
    Option("CHi2", "Pearson's chi-squared test"),
    Option("LRchi2", "the likelihood-ratio test"),
    Option("Exact", "Fisher's exact test"),
    Option(
        "Exact",
        "the same, with # times the usual allowance of work",
        integer_between("exact", 1, 1000),
    ),
    Option("V", "Cramér's V"),
    Option("Gamma", "Goodman and Kruskal's gamma"),
    Option("Taub", "Kendall's tau-b"),
    Option("All", "every test and measure but the exact test"),
)
TWO_WAY_OPTIONS = (
    Option("Row", "add row percentages"),
    Option("COlumn", "add column percentages"),
    Option("CEll", "add cell percentages"),
    Option("EXPected", "add the frequencies that independence would give"),
    *_TESTS,
    Option("Key", "show the key even for one figure a cell"),
    Option("NOKey", "leave out the key"),
    Option("Wrap", "do not split a wide table"),
    Option("NOLOg", "hide the progress of the exact test, which is never shown"),
)
_TWO_WAY_LACKS = "CChi2 CLRchi2 ROWSort COLSort"
_NOT_WITH_SUMMARIES = (
    *("generate", "sort", "matcell", "matrow", "matcol", "row", "column", "cell", "expected"),
    *dict.fromkeys(option.name for option in _TESTS),
)

GRAMMARS = (
    Grammar(
        "TAbulate",
        "summaries.tabulate:run_tabulate",
        "A table of frequencies, one-way or two-way.",
        ("tabulate varname [varname] [if] [in] [fw|aw|iw=exp] [, options]",),
        (
            *_TABULATE_OPTIONS,
            Option(
                "Generate", "one-way: make an indicator for each value", NEWVAR._replace(placeholder="stub")
            ),
            Option("SUmmarize", "this variable's mean and standard deviation in each cell", VARNAME),
            Option("MEans", "with summarize(): show the means, and only what else is named"),
            Option("STandard", "likewise the standard deviations"),
            Option("Freq", "likewise the frequencies"),
            Option("NOMeans", "with summarize(): leave out the means"),
            Option("NOStandard", "with summarize(): leave out the standard deviations"),
            *TWO_WAY_OPTIONS,
            Option("matcell", "keep the frequencies", _MATRIX),
            Option("matrow", "keep the values of the rows", _MATRIX),
            Option("matcol", "keep the values of the columns", _MATRIX),
        ),
        (
            *(Excludes("summarize", name) for name in _NOT_WITH_SUMMARIES),
            *(Needs(name, "summarize") for name in ("means", "standard", "freq", "nomeans", "nostandard")),
            Excludes("key", "nokey"),
        ),
        examples=("rocstata tabulate examples/study.dta 'site d, row chi2'",),
        qualifiers=True,
        weights=("fweight", "aweight", "iweight"),
        conduct=Conduct(
            writes="r new:<Generate()>* matrix:<matcell()> matrix:<matrow()> matrix:<matcol()> "
            "scalar:<matcell()> scalar:<matrow()> scalar:<matcol()>",
            any_order=True,
            by="groups",
        ),
        lacks="Plot SUBpop CChi2 CLRchi2 ROWSort COLSort FIRSTonly Obs NOObs collect",
    ),
    Grammar(
        "tab1",
        "summaries.tabulate:run_tab1",
        "A one-way table for each variable.",
        ("tab1 varlist [if] [in] [fw=exp] [, options]",),
        _TABULATE_OPTIONS,
        qualifiers=True,
        weights=("fweight",),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
        lacks="Plot SUBpop",
    ),
    Grammar(
        "tab2",
        "summaries.tabulate:run_tab2",
        "A two-way table for each pair of variables.",
        ("tab2 varlist [if] [in] [fw=exp] [, options]",),
        (
            *_TABULATE_OPTIONS[:3],
            *TWO_WAY_OPTIONS,
            Option("FIRSTonly", "only the pairs that hold the first variable"),
        ),
        (Excludes("key", "nokey"),),
        examples=("rocstata tab2 examples/study.dta 'd site, chi2'",),
        qualifiers=True,
        weights=("fweight",),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
        lacks=f"{_TWO_WAY_LACKS} matcell matrow matcol",
    ),
    Grammar(
        "tabi",
        "summaries.tabi:run",
        "A two-way table from its counts. Without options, Fisher's test if it is 2 by 2, and else Pearson's.",
        ("tabi #11 #12 ... \\ #21 #22 ... [, options]",),
        (_TABULATE_OPTIONS[2], *TWO_WAY_OPTIONS),
        (Excludes("key", "nokey"),),
        examples=("rocstata tabi '39 4 \\ 31 11, row exact'",),
        in_shell=InShell(needs_data=False),
        conduct=Conduct(
            writes="r replace?data matrix:<matcell()> matrix:<matrow()> matrix:<matcol()>", any_order=True
        ),
        lacks=f"{_TWO_WAY_LACKS} replace matcell matrow matcol",
    ),
    Grammar(
        "tabstat",
        "summaries.tabstat:run",
        "A table of summary statistics.",
        ("tabstat varlist [if] [in] [aw|fw=exp] [, options]",),
        (
            Option("by", "a part for each value of this variable", VARNAME),
            Option("Statistics", f"any of {' '.join(_STATISTICS).lower()}; mean by default", _STATISTIC_LIST),
            Option("stats", "the same as statistics()", _STATISTIC_LIST),
            Option("Columns", "what the columns are", Argument("variables|statistics", _read_columns)),
            Option("Format", "use each variable's own format"),
            Option("Format", "use this format; %9.0g by default", NUMBER_FORMAT),
            Option("NOTotal", "leave out the total of by()"),
            Option("Missing", "make a group of the missing values of by()"),
            Option("Casewise", "use only rows that have every variable"),
            Option("Longstub", "name the variable or statistic on each line"),
            Option("NOSEParator", "leave out the lines between groups"),
            Option(
                "LAbelwidth",
                "room for the names of groups; 16 by default",
                integer_between("labelwidth", 8, 32),
            ),
            Option(
                "VArwidth",
                "room for the names of variables; 12 by default",
                integer_between("varwidth", 8, 32),
            ),
            Option("save", "store the table in r()"),
        ),
        (Excludes("statistics", "stats"),),
        examples=("rocstata tabstat examples/study.dta 'y1 y2, by(d) statistics(n median iqr)'",),
        qualifiers=True,
        weights=("aweight", "fweight"),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
    ),
    Grammar(
        "CORrelate",
        "summaries.correlate:run",
        "Correlations, on the rows that have every variable.",
        ("correlate [varlist] [if] [in] [aw|fw=exp] [, options]",),
        (
            Option("Covariance", "show covariances instead"),
            Option("Means", "add means, standard deviations and extremes"),
            Option("Wrap", "do not split a wide matrix"),
        ),
        qualifiers=True,
        weights=("aweight", "fweight"),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
        lacks="NOFormat",
    ),
    Grammar(
        "pwcorr",
        "summaries.pwcorr:run",
        "Correlations, each on the rows that have its two variables.",
        ("pwcorr [varlist] [if] [in] [aw|fw=exp] [, options]",),
        (
            Option("Obs", "add the number of rows"),
            Option("sig", "add the p-value"),
            Option("STar", "mark the correlations whose p-value is at most this", _significance("star")),
            Option("Print", "show only those whose p-value is at most this", _significance("print")),
            Option("Bonferroni", "adjust the p-values by Bonferroni's rule"),
            Option("SIDak", "adjust them by Šidák's"),
            Option("LISTwise", "use only rows that have every variable"),
            Option("CASEwise", "the same as listwise"),
        ),
        (Excludes("bonferroni", "sidak"),),
        examples=("rocstata pwcorr examples/study.dta 'y1 y2, sig obs'",),
        qualifiers=True,
        weights=("aweight", "fweight"),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
    ),
    Grammar(
        "Describe",
        "summaries.describe:run",
        "The variables, with their types, formats and labels.",
        ("describe [varlist] [using filename] [, options]",),
        (
            Option("SImple", "only the names"),
            Option("Short", "only the size of the data"),
            Option("Fullnames", "do not shorten names"),
            Option("VARList", "store the names in r(varlist) and the sort keys in r(sortlist)"),
        ),
        (Excludes("simple", "short"),),
        examples=("rocstata describe examples/study.csv",),
        using=True,
        conduct=Conduct(writes="r replace?data"),
        lacks="Numbers replace clear Detail",
    ),
)
