"""`describe`."""

from collections.abc import Mapping

from rocstata.commands.files.read import load_file
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.storage_types import STORAGE_BYTES, STRL_POINTER_BYTES, type_name
from rocstata.data.variable import STRL, Variable
from rocstata.render.summaries import describe as render
from rocstata.results.stored import Stored, without_empty
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    data, file = context.data, "" if context.data_file is None else f"{context.data_file}"
    if call.using is not None:
        data, file = load_file(call.using, context, context.files.read_options, "dta"), ""
    data.require(Aspect.NOTES)
    variables, options = data.varlist(call.body or "_all"), call.options
    whole = not call.body or "short" in options
    if whole or "varlist" in options:
        data.require_all()
    stored = _stored(data, variables, lists_names="varlist" in options)
    if not context.console.quiet:
        context.console.show(_lines(data, file, variables, whole, call, context))
    context.r = stored
    # r(k) and r(width) cover every variable, so one that is unknown makes them unknown too.
    if cause := next(iter((data.unknown_variables | data.possible_variables).values()), None):
        context.marks.mark("r()", cause)


def _lines(
    data: Dataset, file: str, variables: list[Variable], whole: bool, call: Call, context: Context
) -> list[str]:
    style, full = context.style, "fullnames" in call.options
    if "simple" in call.options:
        return render.simple_description([each.name for each in variables], full, style)
    described = [
        render.Described(
            each.name,
            type_name(each),
            each.format,
            each.value_label,
            each.label,
            _has_notes(each.characteristics),
        )
        for each in variables
    ]
    rows = render.description_rows(described, full, style)
    if not whole:
        return ["", *rows]
    remarks = [
        data.label,
        data.timestamp if file else "",
        "(_dta has notes)" * (_has_notes(data.characteristics) and "short" not in call.options),
    ]
    sizes = data.row_count, data.variable_count, data.row_count * _width(data)
    lines, rule = render.description_head(file, sizes, remarks, style), "-" * style.linesize
    if variables and "short" not in call.options:
        starred = [f"{'':44}* indicated variables have notes"] * any(each.has_notes for each in described)
        lines += [rule, *rows, *starred, rule]
    lines.append(f"Sorted by: {'  '.join(data.sorted_by)}")
    return [*lines, style.wording.unsaved_note] if data.unsaved else lines


def _stored(data: Dataset, variables: list[Variable], lists_names: bool) -> Stored:
    scalars = {"N": data.row_count, "k": data.variable_count, "width": _width(data), "changed": data.unsaved}
    macros = {"datalabel": data.label}
    if lists_names:
        macros |= {"varlist": " ".join(each.name for each in variables), "sortlist": " ".join(data.sorted_by)}
    return Stored({name: float(value) for name, value in scalars.items()}, without_empty(macros))


def _width(data: Dataset) -> int:
    """The bytes of one row. A strL counts only for the pointer to its text."""
    held = filter(None, map(data.held, data.names))
    return sum(
        STORAGE_BYTES.get(each.storage) or (STRL_POINTER_BYTES if each.width == STRL else each.width)
        for each in held
    )


def _has_notes(characteristics: Mapping[str, str]) -> bool:
    return characteristics.get("note0", "0") != "0"
