"""Commands as a Stata log echoes them."""


def wrapped(line: str, linesize: int) -> list[str]:
    """A line cut at the line size, going on after `> `."""
    rest = range(linesize, len(line), linesize - 2)
    return [line[:linesize], *(f"> {line[start : start + linesize - 2]}" for start in rest)]


def echoed(command: str, linesize: int) -> list[str]:
    first, *continued = command.split("\n")
    lines = [f". {first}", *(f"> {line}" for line in continued)]
    return [part for line in lines for part in wrapped(line, linesize)]
