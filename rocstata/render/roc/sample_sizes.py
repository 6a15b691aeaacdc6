"""The output of `power oneroc`, `power tworoc` and diagsampsi. No Stata log of these was at hand to follow."""

from rocstata.render.numbers import plain
from rocstata.results.sample_sizes import PowerResult, PrecisionResult

_SOUGHT_TITLES = {"size": "sample sizes", "power": "power", "area": "detectable area"}
_SIZES = ("N", "N1", "N0")
_ONLY_STORED = ("V0", "V1")
_SIZE_FORMAT = "%22.0fc"


def power_lines(result: PowerResult) -> list[str]:
    subject = "two ROC areas" if "auc2" in result.studies[0] else "one ROC area"
    source = "Hanley and McNeil (1982)" if result.by_hanley else "Obuchowski, Lieber and Wians (2004)"
    columns = [
        [name, *(plain(study[name], _SIZE_FORMAT if name in _SIZES else "%9.4g") for study in result.studies)]
        for name in result.studies[0]
        if name not in _ONLY_STORED
    ]
    widths = [max(map(len, column)) for column in columns]
    heading, *rows = ("  ".join(map(str.rjust, cells, widths)) for cells in zip(*columns, strict=True))
    dashes = "-" * (len(heading) + 2)
    return [
        "",
        f"Estimated {_SOUGHT_TITLES[result.sought]} for a test of {subject}",
        f"{'One' if result.one_sided else 'Two'}-sided test; variance of {source}",
        "",
        f"  +{dashes}+",
        f"  | {heading} |",
        f"  |{dashes}|",
        *(f"  | {row} |" for row in rows),
        f"  +{dashes}+",
        "  N1 counts the cases, and N0 the controls.",
    ]


def precision_lines(result: PrecisionResult) -> list[str]:
    assumptions = {
        result.measure: plain(result.expected),
        "prevalence": plain(result.prevalence),
        "half-width": plain(result.half_width),
        "level": f"{plain(result.level)}%",
    }
    return [
        "",
        f"Estimated sample size for the {result.measure} (Buderer 1996)",
        "",
        *(f"{name:>15} = {text:>9}" for name, text in assumptions.items()),
        "",
        f"{'N':>15} = {plain(result.whole_subjects, _SIZE_FORMAT):>9}",
    ]
