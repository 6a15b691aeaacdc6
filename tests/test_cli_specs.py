"""Runs every invocation of cli_specs/ and compares it with golden_outputs/. See cli_specs/README.md."""

import re
import shutil
import tomllib

import pytest

from tests.running import EXAMPLES, ROOT, shell

SOURCES = {"printed by Stata", "Stata's figures in our layout", "our own output"}
GOLDEN = ROOT / "golden_outputs"
LONG_NUMBER = re.compile(r"[0-9]*\.[0-9]{11,}")
CASES = {
    f"{path.stem}/{name}": case
    for path in sorted((ROOT / "cli_specs").glob("*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
}


def long_numbers(text):
    return [float(number) for number in LONG_NUMBER.findall(text)]


def trimmed(text):
    return "".join(f"{line.rstrip()}\n" for line in text.splitlines())


def located(word, request):
    """The argument, with a leading `shared/` or `logged_data/` replaced by the folder of that fixture."""
    folder, slash, rest = word.partition("/")
    return request.getfixturevalue(folder) / rest if slash and folder in ("shared", "logged_data") else word


@pytest.mark.parametrize("name", CASES)
def test_invocation_prints_its_golden_output(name, request, tmp_path):
    case = CASES[name]
    assert case["source"] in SOURCES
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for file, text in case.get("files", {}).items():
        (tmp_path / file).write_text(text, encoding="utf-8")
    done = shell(*(located(word, request) for word in case["run"]), stdin=case.get("stdin", ""))
    assert done.status == case.get("status", 0), done.errors
    printed = trimmed(done.output + (f"[standard error]\n{done.errors}" if done.errors else ""))

    golden = GOLDEN / f"{name}.txt"
    if request.config.getoption("--update-golden") and (
        case["source"] == "our own output" or not golden.exists()
    ):
        golden.parent.mkdir(exist_ok=True)
        golden.write_text(printed, encoding="utf-8", newline="\n")
    expected = trimmed(golden.read_text(encoding="utf-8"))
    if not case.get("noisy_digits"):
        assert printed == expected
        return
    assert case["source"] == "our own output"
    # The far digits of rocfit's stored results depend on the machine's libraries; 1e-7 is what verify asks of them.
    assert LONG_NUMBER.sub("#", printed) == LONG_NUMBER.sub("#", expected)
    assert long_numbers(printed) == pytest.approx(long_numbers(expected), rel=1e-7, abs=0)


def test_every_golden_output_belongs_to_an_invocation():
    assert {path.relative_to(GOLDEN).with_suffix("").as_posix() for path in GOLDEN.rglob("*.txt")} == set(
        CASES
    )
