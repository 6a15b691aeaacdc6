"""The output of cutpt."""

from rocstata.render.numbers import plain
from rocstata.render.text import starting_at
from rocstata.results.cutpt import METHOD_TITLES, CutptResult

_VALUE_COLUMN = 40


def cutpt_lines(result: CutptResult) -> list[str]:
    youden = [
        ("Youden index (J):", plain(result.youden_index, "%5.3f")),
        ("SE(J):", plain(result.youden_error, "%6.4f")),
    ]
    direction = " (positive below the cutpoint)" if result.low_is_positive else ""
    rows = [
        ("Method:", METHOD_TITLES[result.criterion]),
        ("Reference variable:", f"{result.status} (0=neg, 1=pos)"),
        ("Classification variable:", result.marker + direction),
        ("Empirical optimal cutpoint:", plain(result.cutpoint, "%10.0g")),
        *(youden if result.criterion == "youden" else []),
        ("Sensitivity at cutpoint:", plain(result.sensitivity, "%4.2f")),
        ("Specificity at cutpoint:", plain(result.specificity, "%4.2f")),
        ("Area under ROC curve at cutpoint:", plain(result.area, "%4.2f")),
    ]
    return [
        "",
        "Empirical cutpoint estimation",
        *(starting_at((1, title), (_VALUE_COLUMN, value)) for title, value in rows),
    ]
