"""What is kept of an analysis for tables and reports."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain

from rocstata.data.dataset import Dataset
from rocstata.render.documents.from_matrix import SCALARS_ROW, readable_table, with_words_of
from rocstata.results.document import Document, ResultFigure, ResultTable
from rocstata.results.stored import Analysis, Matrix


class KeptAnalysis:
    """An analysis without its stored results, which can be large. One with no table gives a row of its scalars."""

    def __init__(self, analysis: Analysis, data: Dataset) -> None:
        self.command = analysis.command
        main, scalars = analysis.table, analysis.r.scalars
        if main is None and scalars:
            main = Matrix.of(list(scalars.values()), [SCALARS_ROW], list(scalars))
        self._unbuilt = chain([] if main is None else [with_words_of(data, main)], analysis.more_tables)
        self._matrices: list[Matrix] = []
        self._build_document = analysis.document

    def settle(self) -> None:
        """Build the further tables now, so that the arrays behind them can be freed."""
        self._matrices += self._unbuilt

    @property
    def matrices(self) -> list[Matrix]:
        self.settle()
        return self._matrices

    @cached_property
    def document(self) -> Document | None:
        """The command's own document, if it has one."""
        return self._build_document() if self._build_document else None

    @property
    def figures(self) -> list[ResultFigure]:
        return (
            [part for part in self.document.parts if isinstance(part, ResultFigure)] if self.document else []
        )

    def tables(self, *, is_alone: bool = True) -> list[ResultTable]:
        """The analysis's tables. Unless it `is_alone`, even those of a document say which command they are from."""
        if self.document is None:
            return [readable_table(matrix, self.command) for matrix in self.matrices]
        source = [] if is_alone else [f"Command: {self.command}"]
        return [replace(table, notes=[*table.notes, *source]) for table in self.document.tables]


def tables_of(analyses: Sequence[KeptAnalysis]) -> list[ResultTable]:
    return [table for analysis in analyses for table in analysis.tables(is_alone=len(analyses) == 1)]
