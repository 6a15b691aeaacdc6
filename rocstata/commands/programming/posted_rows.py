"""`postfile`, `post`, `postclose` and `postutil`: a new dataset, built a row at a time."""

import re
from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.commands.files.read import file_named
from rocstata.commands.programming.name_lists import is_name, new_variables
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import evaluate_once
from rocstata.data.storage_types import blank_variable, stored
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError
from rocstata.files import check_writable, file_exists, named_path, write_file
from rocstata.render.data.data_messages import file_was_absent
from rocstata.runtime.context import Context
from rocstata.runtime.postings import Posting
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.scanning import pieces
from rocstata.syntax.varlists import check_new_name


def run_postfile(call: Call, context: Context) -> None:
    handle, *declarations = call.body.split(None, 1) or [""]
    if call.using is None:
        raise StataError("using required", 100)
    if not is_name(handle) or not declarations:
        raise invalid_syntax(call)
    if handle in context.files.postings and not context.marks.cause_of(f"postfile {handle}"):
        raise StataError(f"post {handle} already exists", 110, f"write capture postclose {handle} first")
    types = new_variables(declarations[0], "double" if "double" in call.options else context.default_type)
    for name in types or [""]:
        check_new_name(name)
    path, replaces = named_path(file_named(call), ".dta"), "replace" in call.options
    check_writable(path, replace=replaces)
    if replaces and not file_exists(path):
        context.console.show([file_was_absent(f"{path}", context.style)])
    context.files.postings[handle] = Posting(context.workspace.located(path).absolute(), types, [])
    context.marks.clear(f"postfile {handle}")


def run_post(call: Call, context: Context) -> None:
    handle = re.split(r"[\s(]", call.body)[0]
    posting = _posting(handle, context)
    expressions = [piece for _, piece in pieces(call.body[len(handle) :]) if not piece.isspace()]
    if not all(piece.startswith("(") for piece in expressions):
        raise StataError("post command requires expressions be bound in parentheses")
    if len(expressions) != len(posting.types):
        raise StataError(f"post:  {len(posting.types)} expressions expected and {len(expressions)} found")
    row = [evaluate_once(parse_expression(text), context) for text in expressions]
    for value, (name, declared) in zip(row, posting.types.items(), strict=True):
        if isinstance(value, str) != declared.startswith("str"):
            raise StataError("type mismatch", 109, f"{name} is {declared}")
    limits.OBSERVATIONS.check(len(posting.rows) + 1)
    posting.rows.append(row)


def run_postclose(call: Call, context: Context) -> None:
    _write(_posting(call.body, context))
    del context.files.postings[call.body]


def list_postings(call: Call, context: Context) -> None:
    lines = [f"post {handle}: {_posting(handle, context).path}" for handle in context.files.postings]
    context.console.show(lines or ["(no posts)"])


def clear_postings(call: Call, context: Context) -> None:
    close_postings(context)


def close_postings(context: Context) -> None:
    """Write every file that is still open, unless a line that would have posted to it was not run.

    Rows that were cut short never replace an earlier file; only `postclose` says that they should.
    """
    for handle in list(context.files.postings):
        posting = context.files.postings.pop(handle)
        if posting.was_cut_short and posting.path.exists():
            context.console.note(
                f"note: {posting.path.name} is as it was, since its postfile was never closed"
            )
        elif not context.marks.cause_of(f"postfile {handle}"):
            _write(posting)


def _posting(handle: str, context: Context) -> Posting:
    context.marks.meet(f"postfile {handle}")
    if handle not in context.files.postings:
        raise StataError(f"post {handle} not found", 111)
    return context.files.postings[handle]


def _write(posting: Posting) -> None:
    variables = []
    for place, (name, declared) in enumerate(posting.types.items()):
        blank = blank_variable(name, declared, 0)
        values = np.array([row[place] for row in posting.rows], dtype=blank.values.dtype)
        variables.append(replace(blank, values=stored(values, declared)))
    write_file(posting.path, dta_bytes(Dataset(variables)))
