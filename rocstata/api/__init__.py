"""rocstata from Python."""

from rocstata.api.result import Result, WithheldError
from rocstata.api.session import Session, run
from rocstata.data.readers.options import ReadOptions

__all__ = ["ReadOptions", "Result", "Session", "WithheldError", "run"]
