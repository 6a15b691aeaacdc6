"""How an analysis ends: by drawing its graph, or by keeping it in reserve for --graph."""

from collections.abc import Callable

from rocstata.runtime.context import Context
from rocstata.runtime.recording import GraphOffer
from rocstata.syntax.calls import Call


def offer_graph(call: Call, context: Context, subject: Callable[[], object]) -> None:
    """Draw the result that `subject` gives, if the call asks for a graph. Only then is the graph engine imported."""
    if not context.recording.draws_graphs:
        return
    offer = context.recording.graph_offer = GraphOffer(call, subject)
    if call.draws:
        from rocstata.commands.graph.memory import keep_analysis_graph, offered_graph

        keep_analysis_graph(
            context, call, lambda options, skipped: offered_graph(context, offer, options, skipped)
        )
    elif call.graph_options:
        from rocstata.commands.graph.memory import check_option_names

        check_option_names(call)
