"""The output of diagt and diagti that follows the table of counts."""

from rocstata.render.numbers import plain
from rocstata.render.text import ending_at, starting_at
from rocstata.results.diagt import PERCENTAGES, DiagtResult

_WIDTH = 75
_RULE = "-" * _WIDTH
_FORMULA_END = 40
_GIVEN = (54, "----- (given) -----")
# Each block of rows ends in a rule.
_BLOCKS = (
    {"prev": ("Prevalence", "Pr(A)")},
    {
        "sens": ("Sensitivity", "Pr(+|A)"),
        "spec": ("Specificity", "Pr(-|N)"),
        "roc": ("ROC area", "(Sens. + Spec.)/2"),
    },
    {
        "lrp": ("Likelihood ratio (+)", "Pr(+|A)/Pr(+|N)"),
        "lrn": ("Likelihood ratio (-)", "Pr(-|A)/Pr(-|N)"),
        "or": ("Odds ratio", "LR(+)/LR(-)"),
        "ppv": ("Positive predictive value", "Pr(A|+)"),
        "npv": ("Negative predictive value", "Pr(N|-)"),
    },
    {
        "oprev": ("Pre-test odds", "prev/(1-prev)"),
        "opos": ("Post-test odds (+)", "Pr(A|+)/(1-Pr(A|+))"),
        "oneg": ("Post-test odds (-)", "Pr(A|-)/(1-Pr(A|-))"),
    },
)
_USUAL_ENDS = (50, 60, 70)
_UNUSUAL_ENDS = {"prev": (50, 60, 71), "oneg": (51, 61, 71)}
_CAN_BE_MARKED = ("roc", "lrp", "lrn", "or", "ppv", "npv")  # unmarked, these end in a blank
_METHOD_NOTES = {
    "sf": (
        "(sf) Likelihood ratios are estimated using the substitution formula.",
        "     0.5 is added to all cell frequencies before calculation.",
    ),
    "lr": (
        "(lr) Values and confidence intervals are based on likelihood",
        "     ratios, assuming that the prevalence is known exactly.",
    ),
}
_EMPTY_CELL_NOTE = (
    "  Missing values or confidence intervals may be estimated",
    "  using the -sf- or -sf0- options.",
)


def other_values_line(name: str, highest: float, treated_as: str) -> str:
    """The line that says how the values below a variable's highest are treated.

    No blank follows the number: the add-on's message is described so, but that is unconfirmed.
    """
    return f"All (non-missing) values of {name} other than {plain(highest)}will be treated as {treated_as}"


def abnormal_line(name: str, value: float, label: str) -> str:
    labelled = f" (labelled {label})" if label else ""
    return f"True abnormal diagnosis defined as {name} = {plain(value)}{labelled}"


def measure_lines(result: DiagtResult, decimals: int | None) -> list[str]:
    """The table of measures and their intervals.

    Numbers have three significant digits, unless `decimals` gives those of a percentage.
    """
    lines = ["", "", f"[{plain(result.level)}% Confidence Interval]".rjust(_WIDTH), _RULE]
    for block in _BLOCKS:
        if block.keys() <= result.measures.keys():
            lines += [*(_row(name, *titles, result, decimals) for name, titles in block.items()), _RULE]
    methods = result.methods.values()
    notes = [note for method, note in _METHOD_NOTES.items() if method in methods]
    if not all(result.counts) and "sf" not in methods:
        notes.append(_EMPTY_CELL_NOTE)
    return lines + [line for note in notes for line in ("", *note)]


def _row(name: str, title: str, formula: str, result: DiagtResult, decimals: int | None) -> str:
    unit = "%" if name in PERCENTAGES else ""
    cells = zip(
        _UNUSUAL_ENDS.get(name, _USUAL_ENDS), result.reported(name), _formats(name, decimals), strict=True
    )
    figures = [(end, f" {plain(value, layout)}{unit}") for end, value, layout in cells]
    stub = (0, title), (_FORMULA_END, formula)
    if result.prevalence_is_given and name in ("prev", "oprev"):
        return starting_at((1, ending_at(*stub, figures[0])), _GIVEN)
    line = ending_at(*stub, *figures)
    if name not in _CAN_BE_MARKED:
        return line
    return f"{line} ({result.methods[name]})" if name in result.methods else f"{line} "


def _formats(name: str, decimals: int | None) -> tuple[str, ...]:
    if decimals is None:
        return ("%6.2g", "%6.2g", "%6.3g") if name == "prev" else ("%6.3g",) * 3
    more = 0 if name in PERCENTAGES else 2 if name == "oneg" else 1
    return (f"%12.{decimals + more}f",) * 3
