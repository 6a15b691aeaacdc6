"""What the code of a `python` block can write on Stata's side, judged from its text."""

import re
from pathlib import Path, PureWindowsPath

from rocstata.syntax.effects import HOLE, Write

# Python reaches Stata through sfi, through pystata, or by a line that starts with `stata:`.
_REACHES_STATA = re.compile(rf"\b(?:sfi|pystata)\b|\bstata\s*:|{HOLE}")
_RUNS_OTHER_CODE = re.compile(
    r"\b(?:subprocess|runpy|importlib|__import__|sys\.path|popen|startfile)\b"
    r"|(?<![\w.])(?:exec|eval)\s*\(|\b(?:system|spawn\w+|exec[lv]\w*)\s*\("
)
_IMPORT = re.compile(r"\b(?:import|from)[ \t]+([\w., \t]+)")
_FINDS_FILES = re.compile(
    r"\b(?:[ri]?glob|listdir|scandir|iterdir|walk|extractall|unpack_archive|copytree)\b"
)
_STRING = re.compile(r"""(["'])(.*?)\1""")
_PLACEHOLDER = re.compile(r"\{[^}]*\}|%[sd]")
_EXTENSION = re.compile(r"\.[A-Za-z]\w{1,7}$")


def python_effects(code: str, folder: Path, has_reached_stata: bool) -> list[Write]:
    """What a block of Python code can write.

    Code that keeps to itself can write only the files that it names. Any other could write anything.

    Python keeps its imports and functions from one block to the next, so once a block `has_reached_stata`, any may.
    """
    if has_reached_stata or _REACHES_STATA.search(code) or _runs_script(code, folder):
        return [Write("everything"), Write("local", "*"), Write("file", "*"), Write("setting", "python")]
    if _FINDS_FILES.search(code):
        return [Write("presence", "*")]
    return [Write("presence", pattern) for _, text in _STRING.findall(code) for pattern in _files_meant(text)]


def _runs_script(code: str, folder: Path) -> bool:
    """Whether the code starts another program, or imports a module of the user's own."""
    modules = {name for names in _IMPORT.findall(code) for name in re.findall(r"\w{1,100}", names)}
    return bool(_RUNS_OTHER_CODE.search(code)) or any(
        (folder / f"{name}.py").exists() or any((folder / name).glob("*.py")) for name in modules
    )


def _files_meant(text: str) -> list[str]:
    """Patterns for the files that a string could name, in any folder. `.dta` and `{n}.dta` are parts of names."""
    name = _PLACEHOLDER.sub("*", PureWindowsPath(text).name)
    if _EXTENSION.search(name):
        return [f"*{name}"]
    return [f"*/{name}"] if re.fullmatch(r"[\w -]+", name) else []
