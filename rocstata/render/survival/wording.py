"""The words and widths of `stset` and `stcox`, which were laid out anew in Stata 14 and again in Stata 17."""

from typing import NamedTuple

from rocstata.core.survival.records import Exclusion
from rocstata.render.wording import Style


class SurvivalWording(NamedTuple):
    """The words and widths of `stset` and `stcox` in one release. The defaults are those of Stata 17 and later."""

    title: tuple[str, ...] = ("Survival-time data settings", "")
    # The labels of the settings, and what follows each. Without a width they align to the longest, plus an indent.
    subject: str = "ID variable"
    failure_event: str = "Failure event"
    interval: str = "Observed time interval"
    enter: str = "Enter on or after"
    exit: str = "Exit on or before"
    analysis_time: str = "Time for analysis"
    origin: str = "Origin"
    weight: str = "Weight"
    above_condition: tuple[str, ...] = ("", "     Keep observations")
    failure_variable: str = "Failure _d"
    time_variable: str = "Analysis time _t"
    after_label: str = ": "
    settings_width: int = 22
    opening_width: int = 0
    around_operator: str = ""
    # The counts of stset.
    rule_width: int = 74
    count_format: str = "%11.0gc"
    time_format: str = "%9.0gc"
    one_row: str = "observation"
    rows: str = "observations"
    condition: str = "if exp"
    hyphen: str = "-"
    time_at_risk: str = "total analysis time at risk and under observation"
    last_lines: tuple[str, str, str] = ("At risk from t", "Earliest observed entry t", "Last observed exit t")
    # The header of stcox. Without a column, its right block ends at the table's edge.
    cox_title: str = "Cox regression with {ties}"
    stratified_title: str = "Stratified Cox regression with {ties}"
    names_strata_below: bool = False
    right_column: int = 0
    equals_column: int = 0

    def exclusion(self, reason: Exclusion, count: int, time: str, has_exit: bool) -> str:
        rows, ending = (self.one_row, "s") if count == 1 else (self.rows, "")
        return {
            Exclusion.CONDITION: f"ignored at outset because of {self.condition}",
            Exclusion.NO_SUBJECT: "ignored because ID missing",
            Exclusion.NO_TIME: f"event time missing ({time}>=.)",
            Exclusion.SAME_INSTANT: "multiple records at same instant",
            Exclusion.NEVER_ENTERED: "ignored because never entered",
            Exclusion.BEFORE_ENTRY: f"{rows} end{ending} on or before enter()",
            Exclusion.AFTER_EXIT: f"{rows} begin{ending} on or after {'exit' if has_exit else '(first) failure'}",
            Exclusion.BAD_WEIGHT: "weights invalid",
        }[reason]


_RELEASE_14 = SurvivalWording(
    title=(),
    subject="id",
    failure_event="failure event",
    interval="obs. time interval",
    enter="enter on or after",
    exit="exit on or before",
    analysis_time="t for analysis",
    origin="origin",
    weight="weight",
    above_condition=(),
    failure_variable="failure _d",
    time_variable="analysis time _t",
    after_label=":  ",
    settings_width=18,
    opening_width=19,
    around_operator=" ",
    rule_width=78,
    condition="-if <exp>-",
    last_lines=("at risk from t", "earliest observed entry t", "last observed exit t"),
    cox_title="Cox regression -- {ties}",
    stratified_title="Stratified Cox regr. -- {ties}",
    names_strata_below=True,
    right_column=49,
    equals_column=66,
)
_RELEASE_12 = _RELEASE_14._replace(
    count_format="%9.0g",
    time_format="%9.0g",
    one_row="obs.",
    rows="obs.",
    hyphen=" ",
    time_at_risk="",
    right_column=52,
    equals_column=68,
)


def survival_wording(style: Style) -> SurvivalWording:
    """The wording that goes with a release's style.

    These changed when other commands got their compact headers (17) and the commas in their counts (14).
    """
    if style.wording.compact_header:
        return SurvivalWording()
    return _RELEASE_14 if style.wording.commas else _RELEASE_12
