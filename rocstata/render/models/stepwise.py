"""What `stepwise` prints above its final model."""

from collections.abc import Sequence

from rocstata.core.models.stepwise import Search, SearchStep
from rocstata.render.numbers import plain
from rocstata.render.wording import Style

_TEXT_INDENT = 22


def estimability_notes(names: Sequence[str], row_count: int, style: Style) -> list[str]:
    wording = style.wording
    rows = [f"{row_count} {'obs' if wording.aligned_tests else 'obs.'}"] if row_count else []
    return [
        f"note: {each} {wording.dropped} because of estimability{wording.note_stop}"
        for each in (*names, *rows)
    ]


def search_lines(
    search: Search, steps: Sequence[SearchStep], names: Sequence[str], style: Style
) -> list[str]:
    """How the search began, and a line for each step. `names` has an element for each candidate."""
    recent = style.wording.aligned_tests
    start = "full" if not search.forward else "term 1" if search.locks_first else "empty"
    if recent:
        lines = ["", f"{'LR' if search.by_likelihood else 'Wald'} test, begin with {start} model:"]
    else:
        lines = [f"{'LR test' if search.by_likelihood else '':<{_TEXT_INDENT}}begin with {start} model"]
    removal, entry = (plain(limit or 0, "%6.4f") for limit in (search.removal, search.entry))
    adding = "adding" if recent else "adding " if search.removal is None else "adding  "
    for step in steps:
        comparison, verb = (f"<  {entry}", adding) if step.added else (f">= {removal}", "removing")
        lines.append(
            f"p = {plain(step.p, '%6.4f')} {comparison}{',' if recent else ' '} {verb} {names[step.candidate]}"
        )
    if not steps:
        bound = f"p >= {entry} " if search.forward else f"p < {removal} "
        lines.append(f"{bound if recent else bound.ljust(_TEXT_INDENT)}for all terms in model")
    return lines
