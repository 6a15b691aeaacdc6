"""Everything in Stata's output that changed from one release to another."""

from typing import Any, NamedTuple


class Wording(NamedTuple):
    """The words and layouts of one release of Stata.

    The defaults are those of the current release. `_below` forms stand under another word.
    """

    coefficient: str = "Coefficient"
    coefficient_below: str = "coefficient"
    standard_error: str = "Std. err."
    standard_error_below: str = "std. err."
    interval_words: str = "conf. interval"
    null_hypothesis: str = "H0"
    hypothesis_stop: str = ""
    iteration: str = "Iteration {number}:  Log {likelihood} = "
    compact_header: bool = True
    inline_dots: bool = True
    cluster_count: str = "N. of clusters"
    # Before Stata 14 the `=` of a header stood one column further right, and counts had no commas.
    header_label_width: int = 18
    count_format: str = "%15.0fc"
    # The tables of roctab and roccomp. The two interval titles are as wide as the interval below them.
    area: str = "area"
    normal_interval: str = " Asymptotic normal  "
    exact_interval: str = "   Binomial exact   "
    classified: str = "classified"
    blank_after_frequencies: bool = False
    area_rule_width: int = 60
    commas: str = "c"  # ends the format of a count
    stores_level: bool = True
    # Axis titles: of roctab and rocplot; of roccomp and rocgold; of the Lorenz curve.
    false_positive_axis: str = "1 - specificity"
    comparison_axis: str = "1-specificity"
    lorenz_axis: str = "Cumulative % of {status}={value}"
    # logit, logistic, probit and lroc.
    odds_ratio: str = "Odds ratio"
    baseline_odds: tuple[str, ...] = ("Note: _cons estimates baseline odds.",)
    dropped: str = "omitted"
    note_pause: str = ";"
    note_stop: str = "."
    lroc_labels: tuple[str, str] = ("Number of observations", "Area under ROC curve")
    binary_header_column: int = 49  # where the labels start, unless the header is compact
    glm_size: str = "Number of obs"
    # regress.
    narrow_regress_header: bool = False
    weight_total_format: str = "%17.0gc"
    # estat gof, lrtest and stepwise were laid out anew in Stata 17.
    aligned_tests: bool = True
    # estat ic: where its columns end, counted from the bar; the title and meaning of its N; and its note.
    criteria_columns: tuple[int, ...] = (11, 22, 33, 41, 52, 63)
    criteria_size: tuple[str, str] = ("N", "number of observations")
    criteria_note: str = "Note: BIC uses N = {size}. See [R] IC note."
    # The 2009 article, made with Stata 10, shows no count of strata; the released comproc does.
    comproc_counts_strata: bool = True
    # svyset: the labels of pweights and of iweights, and of a stage's units.
    survey_weights: tuple[str, str] = ("Sampling weights", "Importance weights")
    sampling_unit: str = "Sampling unit"
    # summarize.
    standard_deviation: str = "Std. dev."
    sum_of_weights: str = "Sum of wgt."
    observations_width: int = 11
    # tabulate, tabstat and describe.
    capital_titles: bool = True
    describes_size: bool = False
    unsaved_note: str = "     Note: Dataset has changed since last saved."
    # The commands that read, change and write data, and graph export.
    observations_set: str = "Number of observations (_N) was {before}, now {after}."
    promotion: str = "variable {name} was {old} now {new}"
    recoded_in_place: str = "({changes} made to {name})"
    recoded_apart: str = "({changes} between {name} and {new_name})"
    ado_count_format: str = "%15.0fc"
    derived_label: str = "{what} of {source}"
    note_start: str = ""
    merge_label: str = "Matching result from merge"
    merge_count_title: str = "Number of obs"
    reshape_rows: str = "Number of observations"
    reshape_count_width: int = 0
    wide_variable_absent: str = "(variable {name} not found)"
    duplicates_columns: tuple[str, str, str] = ("Group", "Obs", "e.g. Obs")
    not_all_ignored: str = "{name}: contains characters not specified in ignore()"
    forced_in_place: str = "replaced"
    all_numeric: str = "{name}: all characters numeric"
    not_all_numeric: str = "{name}: contains nonnumeric characters"
    row_count: str = "  {count}"
    counts_after_import_excel: bool = True
    file_was_absent: str = "(file {name} not found)"
    graph_exported: str = "file {name} saved as {file_format} format"

    def interval(self, level: float) -> str:
        return f"[{level:g}% {self.interval_words}]"


class TableFormats(NamedTuple):
    """What `set cformat`, `set pformat` and `set sformat` chose for tables of coefficients; empty for the usual."""

    cformat: str = ""
    pformat: str = ""
    sformat: str = ""


class Style(NamedTuple):
    """All the settings that a layout depends on."""

    wording: Wording
    linesize: int = 79
    formats: TableFormats = TableFormats()
    linesize_is_set: bool = False


# What Stata printed before each release, the newest first.
_BEFORE_RELEASE: dict[int, dict[str, Any]] = {
    18: {
        "criteria_note": "Note: BIC uses N = {size}. See [R] BIC note.",
        "iteration": "Iteration {number}:{gap}log {likelihood} = ",
        "inline_dots": False,
    },
    17: {
        "aligned_tests": False,
        "survey_weights": ("pweight", "iweight"),
        "sampling_unit": "SU",
        "capital_titles": False,
        "coefficient": "Coef.",
        "coefficient_below": "Coef.",
        "standard_error": "Std. Err.",
        "standard_error_below": "Std. Err.",
        "interval_words": "Conf. Interval",
        "null_hypothesis": "Ho",
        "hypothesis_stop": ".",
        "compact_header": False,
        "area": "Area",
        "normal_interval": "-Asymptotic Normal--",
        "exact_interval": "-- Binomial Exact --",
        "classified": "Classified",
        "blank_after_frequencies": True,
        "false_positive_axis": "1 - Specificity",
        "comparison_axis": "1-Specificity",
        "lorenz_axis": "cumulative % of {status}={value}",
        "odds_ratio": "Odds Ratio",
        "dropped": "dropped",
        "note_pause": "",
        "note_stop": "",
        "lroc_labels": ("number of observations", "area under ROC curve"),
        "standard_deviation": "Std. Dev.",
        "sum_of_weights": "Sum of Wgt.",
        "observations_set": "number of observations (_N) was {before}, now {after}",
        "recoded_apart": "({number} differences between {name} and {new_name})",
        "ado_count_format": "%15.0f",
        "derived_label": "{what} of ({source})",
        "note_start": "note: ",
        "merge_label": "",
        "merge_count_title": "# of obs.",
        "reshape_rows": "Number of obs.",
        "reshape_count_width": 5,
        "wide_variable_absent": "(note: {name} not found)",
        "duplicates_columns": ("group:", "obs:", "e.g. obs"),
        "recoded_in_place": "({name}: {number} changes made)",
        "file_was_absent": "(note: file {name} not found)",
        "graph_exported": "(file {name} written in {file_format} format)",
    },
    16: {
        "glm_size": "No. of obs",
        "criteria_columns": (11, 21, 32, 40, 52, 63),
        "criteria_size": ("Obs", "Obs"),
        "criteria_note": " " * 15 + "Note: N={size} used in calculating BIC; see [R] BIC note.",
        "describes_size": True,
        "counts_after_import_excel": False,
    },
    15: {
        "weight_total_format": "%12.4e",
        "cluster_count": "Number of clusters ",
        "stores_level": False,
        "baseline_odds": (),
        "not_all_ignored": "{name} contains characters not specified in ignore()",
        "forced_in_place": "{name} replaced",
        "all_numeric": "{name} has all characters numeric",
        "not_all_numeric": "{name} contains nonnumeric characters",
    },
    14: {
        "area_rule_width": 56,
        "criteria_columns": (7, 19, 31, 38, 51, 63),
        "criteria_note": " " * 15 + "Note:  N={size} used in calculating BIC; see [R] BIC note",
        "commas": "",
        "binary_header_column": 51,
        "narrow_regress_header": True,
        "unsaved_note": "     Note:  dataset has changed since last saved",
        "header_label_width": 19,
        "count_format": "%15.0f",
        "observations_width": 10,
        "observations_set": "obs was {before}, now {after}",
        "promotion": "{name} was {old} now {new}",
        "row_count": "{count:>5}",
    },
    11: {
        "comproc_counts_strata": False,
    },
}


def wording_of(version: int) -> Wording:
    wording = Wording()
    for release, earlier in _BEFORE_RELEASE.items():
        if version < release:
            wording = wording._replace(**earlier)
    return wording
