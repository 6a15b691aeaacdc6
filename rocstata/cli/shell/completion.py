"""Tab completion of flags, options and variable names."""

import shlex

from rocstata.cli.analysis import analysis_command
from rocstata.cli.shell.quotes import command_of, split_line
from rocstata.errors import StataError
from rocstata.syntax.varlists import NAME


def completions(line: str, word: str) -> list[str]:
    """What `word`, which ends the line, could become. Nothing means that the shell should offer files."""
    # With a letter added, a word that is not yet begun is a part too.
    parts = split_line(line + "x")
    if (found := command_of(line + "x")) is None:
        return []
    grammar = found[0]
    if word.startswith("--"):
        candidates = [name for param in analysis_command(grammar.name).params for name in param.opts]
    elif parts[-1].kind not in ("stata", "piece"):
        candidates = []
    elif _is_among_options(" ".join(part.text for part in parts if part.kind in ("stata", "piece"))):
        candidates = [option.name for option in grammar.options if "#" not in option.name]
    else:
        candidates = _variable_names(next((part.text for part in parts if part.kind == "data"), ""))
    return [candidate for candidate in candidates if candidate.startswith(word)]


def _is_among_options(text: str) -> bool:
    depth, after_comma = 0, False
    for character in text:
        depth += (character == "(") - (character == ")")
        after_comma = after_comma or (character == "," and depth == 0)
    return after_comma and depth == 0 and "=" not in text.split()[-1]


def _variable_names(data: str) -> list[str]:
    from rocstata.data.readers.read import read_dataset

    try:
        (source,) = shlex.split(data)
        names = [] if source == "-" else read_dataset(source, wanted=lambda name: False).names
    except (StataError, ValueError):
        return []
    # The names go onto the command line, so nothing but a plain name is offered.
    return [name for name in names if NAME.fullmatch(name)]
