"""The syntax of twoway. Its plots and their options are read by rocstata.graphs.plot_types."""

from rocstata.syntax.grammar import Conduct, Drawing, Grammar

_TWOWAY = Grammar(
    "TWoway",
    "graph.twoway:twoway",
    "Draw variables, functions and intervals on one pair of axes.",
    usage=(
        "twoway plottype varlist [if] [in] [, options] [|| plottype ...]",
        "twoway (plottype varlist [if] [in] [, options]) (...) [if] [in] [, by(varlist) graph_options]",
    ),
    examples=(
        "rocreg examples/study.dta d y1, nobootstrap --then 'twoway (line _roc_y1 _fpr_y1, sort(_fpr_y1 _roc_y1)"
        " connect(J)) (function y = x)' --graph by-hand.png",
    ),
    raw=True,
    drawing=Drawing(),
    conduct=Conduct(writes="graph", reports=False, any_order=True),
)


def _alone(name: str, summary: str) -> Grammar:
    usage = f"{name.lower()} yvars xvar [if] [in] [, options] [|| plottype ...]"
    return _TWOWAY._replace(
        spelling=name, runner="graph.twoway:one_plot_type", summary=summary, usage=(usage,), examples=()
    )


GRAMMARS = (
    _TWOWAY,
    _TWOWAY._replace(
        spelling="GRaph TWoway", summary="The same as twoway.", usage=("graph twoway plots",), examples=()
    ),
    _alone("SCATter", "The same as twoway scatter."),
    _alone("sc", "The same as scatter; sca is short for scalar."),
    _alone("line", "The same as twoway line."),
)
