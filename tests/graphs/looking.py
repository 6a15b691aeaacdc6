"""Reading back what a figure shows."""

import numpy as np
from matplotlib.colors import to_hex

from rocstata.commands.graph.output import deferred_figure
from tests.running import HANLEY, STUDY, Lab

RATINGS = "disease rating [fw=pop]"
HANLEY_POINTS = np.column_stack(
    [np.array([0, 2, 13, 19, 25, 58]) / 58, np.array([0, 33, 44, 46, 48, 51]) / 51]
)


class Drawn:
    """The last graph after some lines. It is painted only when a test looks at the figure."""

    def __init__(self, *lines, data=STUDY, **settings):
        self.lab = Lab(data, **settings)
        self.printed = self.lab(*lines)
        self.notes = self.lab.notes
        self.graph = self.lab.context.graphs.last
        self._figure = None

    @property
    def figure(self):
        self._figure = self._figure or last_figure(self.lab.context)
        return self._figure

    @property
    def axes(self):
        return self.figure.axes[0]

    def lines(self, panel=0):
        """The painted plots, in order. Grid lines are not in data coordinates."""
        axes = self.figure.axes[panel]
        return [line for line in axes.lines if line.get_transform() == axes.transData]

    def points(self, label):
        (line,) = (line for line in self.lines() if line.get_label() == label)
        return line.get_xydata()

    def colours(self):
        return [to_hex(line.get_color()) for line in self.lines()]

    def legend(self):
        """The texts as painted: down the first column, then down the next."""
        return [text.get_text() for legend in self.figure.legends for text in legend.get_texts()]

    def keys(self):
        """The texts in reading order."""
        return [text for _, text in self.graph.legend_entries()]

    def texts(self):
        return [text.get_text() for text in self.figure.texts]

    def axis_titles(self):
        return self.axes.get_xlabel(), self.axes.get_ylabel()

    def tick_labels(self):
        return [label.get_text() for label in self.axes.get_xticklabels()]


def on_hanley(*lines, **settings):
    return Drawn(*lines, data=HANLEY, **settings)


def last_figure(context):
    paint = deferred_figure(context)
    return paint() if paint else None
