"""A whole graph, or several combined, as a figure."""

from dataclasses import replace

from matplotlib.artist import Artist
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox

from rocstata.graphs.colours import NO_COLOUR, WHITE
from rocstata.graphs.description import Combined, Graph, Picture, Plot, Sheet, Text
from rocstata.graphs.painting.axes import paint_axes
from rocstata.graphs.painting.blocks import Block, Margins, fitted, grid, grid_shape, in_figure, inset
from rocstata.graphs.painting.legend import paint_legend
from rocstata.graphs.painting.log_scales import with_log_scales
from rocstata.graphs.painting.page import Page, ems

# Inches, before any scaling: the longer side of a plot that stands alone, and of one among several.
_PLOT_SIDE, _PANEL_SIDE, _PADDING = 3.8, 2.7, 0.1
_TITLE_SIZE, _SUBTITLE_SIZE, _NOTE_SIZE, _TITLE_GAP = 12.5, 10.5, 9.0, 6.0  # points


def paint(picture: Picture, *, opaque: bool = False, shape: float | None = None) -> Page:
    """The finished page. `shape`, a height over a width, overrides the picture's own."""
    page = Page(opaque=opaque)
    block = _block(picture, page, _PLOT_SIDE)
    width, height = _sheet_size(picture, block.outer_size)
    if shape is not None:
        width, height = (width, width * shape) if shape < 1 else (height / shape, height)
    if (width, height) != block.outer_size:
        # Text grows and shrinks with the sheet, as in Stata.
        page = Page(min(width / block.outer_size[0], height / block.outer_size[1]), opaque=opaque)
        block = _block(picture, page, _PLOT_SIDE)
    page.figure.set_size_inches(width, height)
    page.figure.set_facecolor(page.rgba(picture.region.fill or WHITE))
    if picture.region.outline:
        page.figure.patch.set(edgecolor=page.rgba(picture.region.outline), linewidth=page.points(1.4))
    block.move(inset(Bbox.from_bounds(0, 0, width, height), block.margins))
    return page


def _sheet_size(sheet: Sheet, natural: tuple[float, float]) -> tuple[float, float]:
    """The sheet's width and height in inches. Given one side alone, it keeps its shape."""
    width, height = sheet.usual_size or natural
    if sheet.width is not None:
        return sheet.width, sheet.height or sheet.width * height / width
    return (width, height) if sheet.height is None else (sheet.height * width / height, sheet.height)


def _block(picture: Picture, page: Page, side: float) -> Block:
    page = replace(page, magnification=page.magnification * picture.magnification)
    block = _combined(picture, page) if isinstance(picture, Combined) else _graph(picture, page, side)
    _add_text(block, picture.subtitle, _SUBTITLE_SIZE, 12, page)
    _add_text(block, picture.title, _TITLE_SIZE, 12, page)
    _add_text(block, picture.note, _NOTE_SIZE, 7, page)
    _add_text(block, picture.caption, _NOTE_SIZE, 7, page)
    block.pad(_PADDING * page.scale)
    return block


def _combined(combined: Combined, page: Page) -> Block:
    blocks = [_block(part, page, _PANEL_SIDE) for part in combined.parts]
    for part, block in zip(combined.parts, blocks, strict=True):
        if part.region.fill or part.region.outline:
            _add_backdrop(block, part, page)
    shape = grid_shape(len(blocks), combined.rows, combined.columns)
    return grid(blocks, shape, page, combined.columns_first)


def _add_backdrop(block: Block, part: Sheet, page: Page) -> None:
    """A combined graph's own graphregion()."""
    fill, outline = (page.rgba(colour or NO_COLOUR) for colour in (part.region.fill, part.region.outline))
    backdrop = Rectangle(
        (0, 0), 1, 1, facecolor=fill, edgecolor=outline, linewidth=page.points(0.7), zorder=-1
    )
    page.figure.add_artist(backdrop)
    move_core = block.move

    def move(box: Bbox) -> None:
        move_core(box)
        whole = inset(box, Margins(*(-margin for margin in block.margins)))
        backdrop.set_bounds(in_figure(whole, page).bounds)

    block.move = move


def _graph(graph: Graph, page: Page, side: float) -> Block:
    graph, keys = with_log_scales(graph), dict[Plot, Artist]()
    if not graph.panels:
        block = _panel(graph, None, page, side, keys)
    else:
        panels = [_panel(graph, panel, page, _PANEL_SIDE, keys) for panel in range(len(graph.panels))]
        for panel_block, title in zip(panels, graph.panels, strict=True):
            _add_text(panel_block, Text((title,)), _SUBTITLE_SIZE, 12, page)
            panel_block.pad(_PADDING * page.scale)
        block = grid(panels, grid_shape(len(panels), graph.rows, graph.columns), page, graph.columns_first)
    paint_legend(graph, keys, block, page)
    return block


def _panel(graph: Graph, panel: int | None, page: Page, side: float, keys: dict[Plot, Artist]) -> Block:
    """One pair of axes. The keys of its plots are added to `keys`."""
    aspect = graph.aspect or graph.usual_aspect
    # A narrow plot keeps some of its width, so that its labels have room.
    width, height = side * page.scale / aspect**0.25, side * page.scale * aspect**0.75
    axes, own_keys = paint_axes(graph, panel, page, (width, height))
    keys.update(own_keys)

    def move(box: Bbox) -> None:
        axes.set_position(in_figure(fitted(box, graph.aspect), page))

    block = Block(width, height, axes.transAxes, move, is_rigid=graph.aspect > 0)
    block.make_room_for(page.extent([axes, axes.xaxis, axes.yaxis]))
    return block


def _add_text(block: Block, text: Text, usual_size: float, usual_hour: int, page: Page) -> None:
    """A title or note, beyond whatever already stands above or below the block."""
    if not text.lines:
        return
    hour = text.position or usual_hour
    across, alignment = (0.5, "center") if hour in (6, 12) else (1, "right") if hour < 6 else (0, "left")
    font = page.font(usual_size, text.size, text.colour)
    content = page.printable("\n".join(text.lines))
    left, bottom, right, top = block.margins
    room, shift = block.width, 0.0
    if max(map(ems, content.split("\n"))) * font["fontsize"] / 72 > room:  # then it may span the margins too
        room, shift = block.outer_size[0], across * right - (1 - across) * left
    gap = page.points(_TITLE_GAP) / 72
    is_below = 3 < hour < 9
    painted = page.figure.text(
        across,
        0 if is_below else 1,
        page.wrapped(content, font["fontsize"], room),
        transform=block.shifted_frame(page, shift, -bottom - gap if is_below else top + gap),
        horizontalalignment=alignment,
        verticalalignment="top" if is_below else "bottom",
        **font,
    )
    block.make_room_for(page.extent([painted]))
