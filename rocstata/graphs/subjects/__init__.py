"""Each kind of result as the graph that Stata draws of it, before any graph option."""
