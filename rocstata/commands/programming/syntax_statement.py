"""`syntax`: matching a program's arguments with its diagram, and putting the parts in local macros."""

from rocstata.commands.programming import name_lists
from rocstata.commands.programming.macro_text import macro_text
from rocstata.data.storage_types import blank_variable
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer, parse_level
from rocstata.syntax.calls import ANY_CLAUSES, Call, parse_call, split_clauses, weight_notes
from rocstata.syntax.diagrams import Diagram, DiagramElement, parse_diagram
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import TypedOption, option_not_allowed, split_options
from rocstata.syntax.scanning import abbreviates, partition, unquote

_CLAUSE_TITLES = {"if": "if", "in": "in range", "using": "using", "exp": "=exp", "weights": "weights"}


def run_syntax(call: Call, context: Context) -> None:
    diagram = parse_diagram(call.body)
    main, _, options = partition(context.locals.get("0", ""), ",")
    clauses = _clauses(main, diagram)
    macros = _qualifier_macros(clauses, diagram, context)
    if "body" in diagram.clauses:
        macros |= _body_macros(clauses["body"], diagram.clauses["body"], context)
    elif clauses["body"]:
        raise StataError("varlist not allowed", 101)
    context.locals.update(macros | _option_macros(split_options(options), diagram, context))


def _clauses(main: str, diagram: Diagram) -> dict[str, str]:
    body = diagram.clauses.get("body", DiagramElement("", True))
    clauses = {"body": main} if body.has("everything") else split_clauses(main, ANY_CLAUSES)
    before, equals, after = partition(clauses["body"], "=")
    if equals and not body.has("equalok"):
        clauses |= {"body": before, "exp": after}
    for name, title in _CLAUSE_TITLES.items():
        part = diagram.clauses.get(name)
        if name in clauses and part is None:
            raise StataError(f"{title} not allowed", 101)
        if name not in clauses and part and not part.is_optional:
            raise StataError(f"{title} required", 100)
    return {name: text.strip() for name, text in clauses.items()}


def _qualifier_macros(clauses: dict[str, str], diagram: Diagram, context: Context) -> dict[str, str]:
    """The macros for `if`, `in`, the weight and the like. As in Stata, one that is allowed but not given is emptied."""
    macros = dict.fromkeys(diagram.clauses.keys() - {"body", "weights"}, "")
    if "weights" in diagram.clauses:
        macros |= {"weight": "", "exp": ""}
    for name, text in clauses.items():
        if name == "body":
            continue
        part = diagram.clauses[name]
        if name == "weights":
            macros["weight"], text = _weight(text, part, context)
            name = "exp"
        elif name == "in":
            parse_call(ANY_CLAUSES, "", f"in {text}")
        elif name != "using":
            parse_expression(text)
        elif not text:
            raise StataError("invalid file specification")
        bare = unquote(text) if name == "using" else text
        macros[name] = bare if part.is_bare else f"{'=' if name == 'exp' else name} {text}"
    return macros


def _weight(text: str, part: DiagramElement, context: Context) -> tuple[str, str]:
    weight = parse_call(ANY_CLAUSES._replace(weights=part.modifiers), "", text).weight
    if weight is None:
        raise StataError("invalid syntax")
    context.console.show(weight_notes(weight))
    return weight.kind, weight.text


def _body_macros(text: str, part: DiagramElement, context: Context) -> dict[str, str]:
    data = context.data
    usual = "varlist" if "var" in part.kind else "anything" if part.kind == "anything" else "namelist"
    name = part.setting("name") or usual
    if not text and not part.is_optional:
        title = part.setting("id") or ("something" if usual == "anything" else usual)
        raise StataError(f"{title} required", 100)
    if not text and part.kind.startswith("var") and part.setting("default") != "none":
        return {name: " ".join(data.names_in("_all"))}
    if not part.kind.startswith("new"):
        return {name: text and _list_text(text, part, context)}
    types = _new_variables(text, part, context) if text else {}
    for new_name, declared in types.items() if part.has("GENerate") else ():
        data.add(blank_variable(new_name, declared, data.row_count))
    return {name: " ".join(types), "typlist": " ".join(types.values())}


def _new_variables(text: str, part: DiagramElement, context: Context) -> dict[str, str]:
    types = name_lists.new_variables(text, context.default_type)
    for name in types:
        context.data.check_free(name)
    name_lists.check_count(list(types), part, "variables")
    return types


def _list_text(text: str, part: DiagramElement, context: Context) -> str:
    if part.kind.startswith("var"):
        return " ".join(name_lists.existing_variables(text, part, context.data))
    if part.kind.startswith("new"):
        return " ".join(_new_variables(text, part, context))
    if part.kind == "numlist":
        return name_lists.numbers(text, part)
    return text if part.kind == "anything" else " ".join(name_lists.names(text, part))


def _option_macros(typed_options: list[TypedOption], diagram: Diagram, context: Context) -> dict[str, str]:
    if typed_options and not diagram.options and not diagram.takes_other_options:
        raise StataError("options not allowed", 101)
    given: dict[DiagramElement, TypedOption] = {}
    others = []
    for typed in typed_options:
        part = next((each for each in diagram.options if _is_meant(each, typed)), None)
        if part and (part not in given or not part.kind):
            given[part] = typed
        elif diagram.takes_other_options:
            others.append(typed.text)
        else:
            raise option_not_allowed(typed)
    macros = {"options": " ".join(others)} if diagram.takes_other_options else {}
    for part in diagram.options:
        name = part.spelling.lower()
        macros[name[2:] if _turns_off(part) else name] = _option_text(part, given.get(part), context)
    return macros


def _turns_off(part: DiagramElement) -> bool:
    """Whether an option of the diagram starts with a lower-case `no`.

    `noLOg` fills the macro `log`, and admits the option `log` too; `NOLOg` fills `nolog`.
    """
    return not part.kind and part.spelling.startswith("no") and len(part.spelling) > 2


def _is_meant(part: DiagramElement, typed: TypedOption) -> bool:
    spellings = (part.spelling, part.spelling[2:]) if _turns_off(part) else (part.spelling,)
    fits = any(abbreviates(typed.name, spelling) for spelling in spellings)
    return fits and (typed.argument is not None) == bool(part.kind)


def _option_text(part: DiagramElement, typed: TypedOption | None, context: Context) -> str:
    name = part.spelling.lower()
    argument = (typed.argument or "").strip() if typed else ""
    if not part.is_optional and not (argument if part.kind else typed):
        raise StataError(f"option {name}{'()' if part.kind else ''} required")
    if not part.kind:
        return name if typed and abbreviates(typed.name, part.spelling) else ""
    if not argument:
        if part.kind == "cilevel":
            return macro_text(context.stored_value("c", "level"))
        return " ".join(part.modifiers) if part.kind in ("integer", "real") else ""
    try:
        return _argument_text(argument, part, context)
    except ValueError:
        raise StataError(f"option {name}() incorrectly specified") from None


def _argument_text(argument: str, part: DiagramElement, context: Context) -> str:
    name = part.spelling.lower()
    if part.kind == "passthru":
        return f"{name}({argument})"
    if part.kind == "string":
        return argument if part.has("asis") else unquote(argument)
    if read := {"integer": parse_integer, "real": parse_number, "cilevel": parse_level}.get(part.kind):
        return argument if argument == "." and part.kind != "cilevel" else macro_text(read(argument))
    try:
        return _list_text(argument, part, context)
    except StataError as error:
        if part.kind == "numlist":
            raise StataError(f"{name}() invalid -- {error.message}", error.code) from None
        raise StataError(f"{error.message}\n(error in option {name}())", error.code, error.hint) from None
