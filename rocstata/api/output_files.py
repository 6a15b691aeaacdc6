"""The files that the keywords `report` and `table` ask for in Python."""

from pathlib import Path

from rocstata.data.readers.read import locate
from rocstata.errors import StataError
from rocstata.files import check_writable, full_path, same_file, write_files
from rocstata.report.contents import REPORT_SUFFIXES, TABLE_SUFFIXES, report_content, tables_content
from rocstata.report.journal import Journal
from rocstata.report.kept_analysis import KeptAnalysis
from rocstata.runtime.context import Context

_SUFFIXES = {"report": REPORT_SUFFIXES, "table": TABLE_SUFFIXES}


class PythonFiles:
    """The report and the file of tables that a Python session is to write.

    As for the shell's flags, the names are checked before any work, and both files are written or neither.

    `source` is the name of the data's file, if they came from one. `has_losses` is set once a result was withheld.
    """

    def __init__(self, report: Path | None, table: Path | None, source: str, context: Context) -> None:
        self._paths = {
            keyword: full_path(path) for keyword, path in (("report", report), ("table", table)) if path
        }
        self._context, self._title = context, Path(source).name or "Results"
        self._inputs = list(filter(None, [locate(source)])) if source and self._paths else []
        self._analyses: list[KeptAnalysis] = []
        self.has_report, self.has_losses = report is not None, False
        self._refuse_to_overwrite()
        for keyword, path in self._paths.items():
            if path.suffix.lower() not in _SUFFIXES[keyword]:
                raise StataError(
                    f"the name of the {keyword} must end in one of {' '.join(_SUFFIXES[keyword])}"
                )
            with context.workspace.in_use():
                check_writable(path)
            context.workspace.reserved[path] = f"{keyword}="

    def add(self, analysis: KeptAnalysis) -> None:
        if "table" in self._paths:
            analysis.settle()
            self._analyses.append(analysis)

    def write(self, journal: Journal) -> None:
        """Write the files.

        If a result was withheld, the report says so; the file of tables could not, and is not written.
        """
        self._refuse_to_overwrite()
        report, table = self._paths.get("report"), self._paths.get("table")
        outputs = [(report, report_content(report, self._title, journal, self._context))] if report else []
        if table and not self.has_losses:
            outputs.append((table, tables_content(table, self._title, self._analyses)))
        write_files(outputs)
        if table and self.has_losses:
            raise StataError(f"{table.name} was not written, since a result was withheld", 199)

    def _refuse_to_overwrite(self) -> None:
        for keyword, path in self._paths.items():
            for source in (*self._inputs, *self._context.files.read):
                if same_file(path, source):
                    raise StataError(f"the {keyword} would overwrite the input file {source}", 602)
