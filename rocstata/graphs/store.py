"""The graphs in memory."""


class GraphStore:
    pass
