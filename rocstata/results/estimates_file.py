"""The file of `estimates save`: a fit and its e(), as JSON. It holds no row of the data.

    {"format": "rocstata estimates", "version": 1, "sha256": "…", "estimates": {"e": …, "model": …}}

The keys within "estimates" are the fields of `SavedEstimates` and of the classes in it. A field may be added if it
has a default; renaming one takes a new version. tests/commands/models/files/ has a file of each version.
"""

import hashlib
import json
from typing import Any, NamedTuple

from rocstata.errors import StataError, Unsupported
from rocstata.results.bootstrap_fit import BootstrapFit
from rocstata.results.model import FittedModel
from rocstata.results.plain_data import as_plain, from_plain
from rocstata.results.stored import Stored

_FORMAT, _VERSION = "rocstata estimates", 1
_NOT_STATA_FORMAT = 610


class SavedEstimates(NamedTuple):
    """What the file holds: e(), and the `model` or `bootstrap` behind it. What a program posted has neither."""

    e: Stored
    model: FittedModel | None = None
    bootstrap: BootstrapFit | None = None


def estimates_bytes(saved: SavedEstimates) -> bytes:
    plain = as_plain(saved)
    whole = {"format": _FORMAT, "version": _VERSION, "sha256": _checksum(plain), "estimates": plain}
    return f"{json.dumps(whole, allow_nan=False)}\n".encode("ascii")


def read_estimates(content: bytes, name: str) -> SavedEstimates:
    """The estimates in a file's bytes. `name` is for the errors."""
    if _is_statas(content):
        hint = "its format is not published; fit the model here, and save it with rocstata's estimates save"
        raise Unsupported(
            f"file {name} was written by Stata, and rocstata cannot read it", _NOT_STATA_FORMAT, hint
        )
    try:
        whole = json.loads(content)
        if whole["format"] != _FORMAT:
            raise ValueError(name)
        if whole["version"] != _VERSION:
            raise StataError(
                f"file {name} is from a later release of rocstata", _NOT_STATA_FORMAT, "upgrade rocstata"
            )
        if whole["sha256"] != _checksum(whole["estimates"]):
            raise ValueError(name)
        saved: SavedEstimates = from_plain(whole["estimates"], SavedEstimates)
    except (KeyError, TypeError, ValueError, RecursionError):
        raise damaged(name) from None
    return saved


def damaged(name: str) -> StataError:
    message = f"file {name} is damaged, or is not a file of estimates"
    return StataError(message, _NOT_STATA_FORMAT, "fit the model and save it again")


def _is_statas(content: bytes) -> bool:
    """Whether Stata wrote the file.

    Its files begin with lines of comment and go on in binary; ours begin with a brace.
    """
    start = content[:4096].lstrip()
    return not start.startswith(b"{") and (
        start.startswith(b"*") or b"stata" in start.lower().replace(b"rocstata", b"")
    )


def _checksum(plain: Any) -> str:
    """A hash of the estimates. It reveals a changed digit, which would otherwise be read as part of a coefficient."""
    return hashlib.sha256(json.dumps(plain).encode("ascii")).hexdigest()
