"""twoway, and scatter and line alone."""

from collections.abc import Sequence

from rocstata.commands.graph.memory import costing_only_the_graph, current_scheme, keep_graph
from rocstata.graphs.description import Graph
from rocstata.graphs.options.rules import Undrawn
from rocstata.graphs.plot_types.whole_graph import read_twoway, twoway_graph
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption


def twoway(call: Call, context: Context) -> None:
    _draw(call, context, call.body)


def one_plot_type(call: Call, context: Context) -> None:
    """Run a command such as `scatter`, whose name is that of its first plot. Others may follow after `||`."""
    _draw(call, context, f"{call.grammar.name} {call.body}")


@costing_only_the_graph()
def _draw(call: Call, context: Context, plots: str) -> None:
    """Draw the plots. Where graphs are not drawn the data are still read, so that a missing variable is an error."""
    in_plots = Undrawn([])
    overlay = read_twoway(plots, context, in_plots)
    if not context.recording.draws_graphs:
        return

    def build(options: Sequence[TypedOption], skipped: Undrawn) -> Graph:
        skipped.names.extend(in_plots.names)
        return twoway_graph(overlay, options, current_scheme(context, skipped), skipped)

    keep_graph(context, call._replace(graph_options=tuple(overlay.options)), build)
