"""graph export, combine, display, save and drop."""

from collections.abc import Sequence
from dataclasses import replace

from rocstata.commands.graph.grammar.graphs import LENGTH, pixels_wanted
from rocstata.commands.graph.memory import (
    STATA_SUFFIX,
    costing_only_the_graph,
    format_named,
    keep_graph,
    save_graph,
    saved_key,
    warn_of,
)
from rocstata.errors import StataError
from rocstata.files import check_writable, named_path, path_to_read, write_file
from rocstata.graphs.description import Combined, Picture
from rocstata.graphs.export import PIXEL_FORMATS, Raster, file_bytes
from rocstata.graphs.options.rules import Undrawn, apply_options, is_quoted
from rocstata.graphs.options.sheet import SIZE_RULES
from rocstata.graphs.options.twoway import combined_with_options
from rocstata.graphs.store import GraphStore
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import Target
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption
from rocstata.syntax.scanning import unquote, words


@costing_only_the_graph()
def export(call: Call, context: Context) -> None:
    (name,) = _arguments(call, 1, 1)
    options, store = call.options, context.graphs
    path = named_path(name)
    file_format = format_named(options.optional("as", str) or path.suffix)
    picture = store.find(options.optional("name", str) or store.newest_name(on_screen=True))
    check_writable(path, replace="replace" in options)
    applies = {
        "width": file_format in PIXEL_FORMATS,
        "height": file_format in PIXEL_FORMATS,
        "quality": file_format == "jpeg",
    }
    for side in ("width", "height"):
        if applies[side] and options.optional(side, object) == LENGTH:
            raise StataError(pixels_wanted(side))
    unused = [name for name in options if name not in ("replace", "as", "name") and not applies.get(name)]
    warn_of(Undrawn([f"{option}()" for option in unused]), context)
    raster = Raster(**{name: options.get(name, 0) for name in options if applies.get(name)})
    content = file_bytes(picture, file_format, context.console.note, raster)
    write_file(path, content, replace="replace" in options)
    context.graphs.mark_used(picture)
    context.console.show(
        [context.style.wording.graph_exported.format(name=path, file_format=file_format.upper())]
    )


def combine(call: Call, context: Context) -> None:
    if not call.body:
        raise StataError("graph names required", 100, "name the graphs with name(), then: graph combine a b")
    parts = tuple(_named_or_saved(word, context.graphs) for word in words(call.body))

    def build(options: Sequence[TypedOption], skipped: Undrawn) -> Picture:
        combined = combined_with_options(Combined(parts=parts), options, skipped)
        return _in_scheme(combined, combined.scheme) if combined.scheme else combined

    keep_graph(context, call, build)
    for part in parts:
        context.graphs.mark_used(part)


def display(call: Call, context: Context) -> None:
    """Make a graph the one that is exported, perhaps with a new size or scheme."""
    store = context.graphs
    (name,) = _arguments(call, 0, 1) or [store.newest_name()]
    old = store.find(name)
    skipped = Undrawn([])
    new = apply_options(old, call.graph_options, SIZE_RULES, skipped)
    if new.scheme != old.scheme:
        new = _in_scheme(new, new.scheme)
    warn_of(skipped, context)
    store.keep(name, new)
    store.mark_used(old)
    store.unexported.append(("graph", new))


def save(call: Call, context: Context) -> None:
    *names, file = _arguments(call, 1, 2)
    save_graph(context, context.graphs.find(*names), Target(file, "replace" in call.options))


def drop(call: Call, context: Context) -> None:
    context.graphs.drop(["*" if name == "_all" else name for name in _arguments(call, 1, len(call.body))])


def _arguments(call: Call, fewest: int, most: int) -> list[str]:
    found = [unquote(word) for word in words(call.body)]
    if not fewest <= len(found) <= most:
        hint = f"write {call.grammar.usage[0]}, with quotes round a name that has blanks"
        raise StataError("invalid syntax", hint=hint)
    return found


def _named_or_saved(word: str, store: GraphStore) -> Picture:
    """The graph that a word names. As in Stata, a name in quotes or ending in .gph is that of a file."""
    name = unquote(word)
    if not (is_quoted(word) or name.endswith(STATA_SUFFIX)):
        return store.find(name)
    path_to_read(named_path(name, STATA_SUFFIX))  # a line that was not run may have saved it
    if (picture := store.saved.get(saved_key(name))) is None:
        raise StataError(
            f"file {named_path(name, STATA_SUFFIX)} not found",
            601,
            "Stata's .gph files cannot be read; only graphs saved or named in this run can be combined",
        )
    return picture


def _in_scheme(picture: Picture, scheme: str) -> Picture:
    if isinstance(picture, Combined):
        picture = replace(picture, parts=tuple(_in_scheme(part, scheme) for part in picture.parts))
    return replace(picture, scheme=scheme)
