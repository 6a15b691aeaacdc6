"""What a whole report costs: beside one ROC graph, and on a million rows."""

from benchmarks.datasets import markers, saved, with_covariates
from benchmarks.timing import once, ours, side_by_side

HEADING = "rocreport, five markers", "roctab --graph, one marker", "times as long", "in processor time"


def _beside_roctab(*flags):
    data = saved(markers(1_000, 5), "data.dta")
    report, graph = side_by_side(
        [ours("rocreport", data, "d y1-y5", *flags), ours("roctab", data, "d y1", "--graph", "curve.png")]
    )
    ratios = report.seconds / graph.seconds, report.processor_seconds / graph.processor_seconds
    return report, graph, *(f"{ratio:.1f}" for ratio in ratios)


def _million(line):
    data = saved(with_covariates(markers(10**6, 5)), "data.dta")
    return [once(ours("rocreport", data, line, "--report", "report.docx"))]


JOBS = {
    "report_graph": lambda: _beside_roctab("--graph", "curves.png"),
    "report_word": lambda: _beside_roctab("--report", "report.docx"),
}
LARGE_JOBS = {
    "rocreport_million": lambda: _million("d y1-y5, by(male)"),
    "rocreport_million_clustered": lambda: _million("d y1-y5, by(male) cluster(id)"),
}
