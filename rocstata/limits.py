"""Sizes above which a request is refused at once, instead of exhausting memory or time."""

from typing import NamedTuple

from rocstata.errors import Shortcoming, StataError


class Limit(NamedTuple):
    """The largest allowed size of something.

    `is_own` is false if Stata would fail at this size too, so that `capture` may treat the error as Stata's.
    """

    what: str
    most: int
    code: int = 198
    is_own: bool = True

    def check(self, size: float, hint: str | None = None) -> None:
        if not size <= self.most:
            kind = Shortcoming if self.is_own else StataError
            raise kind(f"too many {self.what}; the limit is {self.most:,}", self.code, hint)


REPLICATES = Limit("bootstrap replications", 1_000_000)
STORED_REPLICATE_VALUES = Limit("replications times statistics", 100_000_000, 909)
WEIGHTED_SUBJECTS = Limit("weighted observations to resample or permute", 10_000_000, 909)
STATISTICS = Limit("statistics in one run", 5_000, 908)
GROUP_SCORES = Limit("observations times groups with clusters or sampling weights", 50_000_000, 909)
FIT_POINTS = Limit("false-positive rate points", 10_000)
FIT_RECORDS = Limit("covariate patterns times false-positive rate points times terms", 50_000_000, 909)
MODEL_TERMS = Limit("terms in a regression model", 800, 908)
MODEL_CELLS = Limit("observations times terms in a regression model", 200_000_000, 909)
INTEGRATION_POINTS = Limit("integration points", 10_000)
QUADRATURE_CELLS = Limit("rows in one group times quadrature nodes", 30_000_000, 909)
DERIVATIVE_MEGABYTES = Limit("megabytes to fit one top-level group of a multilevel model", 1_400, 909)
NUMLIST_LENGTH = Limit("elements in a numlist", 2_500, 123, is_own=False)
EXPRESSION_DEPTH = Limit("levels of nesting in an expression", 100, 130, is_own=False)
MATRIX_DEPTH = Limit("levels of nesting in a matrix expression", 30, 130)
EXPRESSION_TOKENS = Limit("tokens in an expression", 10_000, 130, is_own=False)
MACRO_DEPTH = Limit("levels of nested macros", 64, 920, is_own=False)
MACRO_LENGTH = Limit("characters in a line or macro", 1_000_000, 920, is_own=False)
BLOCK_DEPTH = Limit("levels of nested blocks, or prefixes on a line", 50, 1000, is_own=False)
CALL_DEPTH = Limit("levels of nested programs or do-files", 64, 1000, is_own=False)
MACRO_SUBSTITUTIONS = Limit("macros to substitute in one line", 100_000, 920)
STRING_LENGTH = Limit("characters in a string", 1_000_000, 920)
MATRIX_SIDE = Limit("rows or columns in a matrix", 5_000, 915)
LOOP_TURNS = Limit("turns of a loop", 1_000_000)
OBSERVATIONS = Limit("observations", 100_000_000, 901)
CELLS = Limit("observations times variables", 1_000_000_000, 901)
TEXT_COLUMNS = Limit("columns in a text file", 120_000, 900, is_own=False)
BYTES_IN_MEMORY = Limit("bytes in a text file, a pipe or a gzipped file", 2_000_000_000, 909)
TABLE_ROWS = Limit("values down a table", 12_000, 134, is_own=False)
TABLE_COLUMNS = Limit("values across a table", 80, 134, is_own=False)
WORD_TABLE_ROWS = Limit("rows in a Word table", 10_000)
EXCEL_ROWS = Limit("rows for an Excel sheet", 1_048_576, is_own=False)
EXCEL_COLUMNS = Limit("columns for an Excel sheet", 16_384, is_own=False)
EXCEL_CELL_LENGTH = Limit("characters for an Excel cell", 32_767)
THREADS = Limit("threads", 64)
PLOTS = Limit("plots or legend keys in a graph", 250)
PANELS = Limit("panels in a graph", 100)
AXIS_LABELS = Limit("labels or added lines on an axis", 200)
MARKER_LABELS = Limit("marker labels in a plot", 2_000)
DRAWN_POINTS = Limit("visible points in a plot", 200_000)
PIXELS = Limit("pixels in a picture", 100_000_000)
