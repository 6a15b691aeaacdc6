"""Take a script that runs whole, and treat any one of its lines as a command that we lack.

Whatever is still printed or written must be what the whole run printed or wrote. This holds every
command's `writes` against what the command does.
"""

import re
import shutil
from pathlib import Path
from tempfile import mkdtemp

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.errors import StataError, Unsupported
from rocstata.interpreter.lines import block_kind, find_command
from rocstata.interpreter.session import Session
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.statements import statements
from tests.running import EXAMPLES

OPENING = """use study
keep in 1/120
save small
keep id site
duplicates drop id, force
generate extra = id / 7
save extra
use small
local k 2
global g 3
scalar total = 4
matrix M = (1, 2)
program twice, rclass
    args name
    replace `name' = 2 * `name'
    summarize `name'
    return scalar top = r(max)
end
logit d y1 age
estimates store first
summarize y2"""
CLOSING = """summarize
display `k' " " $g " " total " " M[1,1] " " runiform()
list id y1 in 1/3
roctab d y1
tabulate site male
count if e(sample)
estimates restore first
lroc, all nograph
capture drop _est_*
export delimited out.csv, replace"""
# Each can follow any other, or else fails in the whole run too and is left out.
STEPS = Path(__file__).with_name("steps.do").read_text(encoding="utf-8").strip().split("\n\n")
# After its first line, a step has these only to show what that wrote. The random scripts try them too.
ONLOOKERS = ("scalar total", "local k", "matrix M", "list", "tabulate", "summarize", "count")


class Lacking(Session):
    """A session that lacks the command on one line, and keeps what each line printed."""

    def __init__(self, number):
        self.number, self.printed = number, []
        super().__init__(Settings(), Console([self.keep], lambda note: None))
        self.context.recording.draws_graphs = False

    def keep(self, text):
        self.printed.append((self.statement and self.statement.place, text))

    def run_call(self, call):
        if call.grammar.in_logs.manages != "graphs":
            super().run_call(call)

    def parse(self, text):
        if self.statement.place == ("job", self.number) and not is_prefix(text):
            raise Unsupported("treated as lacking", 199)
        return super().parse(text)


def is_prefix(text):
    found = find_command(text)
    return found is not None and found.grammar.prefix == "word"


def outcome(text, inputs, number=0):
    """What was printed, and the text files that were written."""
    folder = Path(mkdtemp(dir=".")).absolute()
    for path in inputs:
        shutil.copyfile(path, folder / path.name)
    session = Lacking(number)
    session.context.workspace.folder = folder
    try:
        session.run_text(text, name="job", echo=False)
    finally:
        session.close()
    printed = [(place, each.replace(str(folder), "")) for place, each in session.printed]
    return printed, {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.csv")}


def line_numbers(body):
    for statement in body:
        if statement.line.text:
            yield statement.line.number
        if block_kind(statement.line.text) != "text":
            yield from line_numbers(statement.body or ())


def check(text, inputs, numbers):
    whole, files = outcome(text, inputs)
    for number in numbers:
        printed, written = outcome(text, inputs, number)
        remaining, lacked = iter(figures(whole)), text.split("\n")[number - 1]
        assert [each for each in figures(printed) if each not in remaining][:1] == [], lacked
        assert written.items() <= files.items(), lacked


def figures(printed):
    """The numbers of each line of output. Messages about files hold temporary names and the time."""
    results = [
        each for each in printed if not any(word in each[1] for word in ("file ", "log: ", "Contains"))
    ]
    lines = [(place, line) for place, text in results for line in text.split("\n")]
    return [(place, numbers) for place, line in lines if (numbers := re.findall(r"-?[0-9.]*[0-9]", line))]


def runs_whole(steps):
    text = "\n".join([OPENING, *steps, CLOSING])
    try:
        outcome(text, [EXAMPLES / "study.dta"])
    except StataError:
        return None
    return text


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step[:40])
def test_each_command_declares_all_that_it_writes(step):
    first = OPENING.count("\n") + 2
    text = "\n".join([OPENING, step, CLOSING])
    lines = step.split("\n")
    own = [
        number + first - 1
        for number in line_numbers(statements(step, "", block_kind))
        if number == 1 or not lines[number - 1].startswith(ONLOOKERS)
    ]
    check(text, [EXAMPLES / "study.dta"], own)


def check_random_script(data):
    if text := runs_whole(data.draw(st.lists(st.sampled_from(STEPS), min_size=2, max_size=6, unique=True))):
        numbers = list(line_numbers(statements(text, "", block_kind)))
        check(
            text,
            [EXAMPLES / "study.dta"],
            data.draw(st.lists(st.sampled_from(numbers), min_size=3, max_size=3)),
        )


@settings(max_examples=8)
@given(st.data())
def test_scripts_of_random_steps(data):
    check_random_script(data)


@pytest.mark.slow
@settings(max_examples=250)
@given(st.data())
def test_many_scripts_of_random_steps(data):
    check_random_script(data)


@pytest.mark.slow
def test_every_line_of_the_whole_analyses(shared):
    inputs = [*(shared / "data").iterdir(), *(shared / "do-files").iterdir()]
    for case in sorted((shared / "do-files").glob("*.toml")):
        text = case.with_suffix(".do").read_text(encoding="utf-8")
        check(text, inputs, line_numbers(statements(text, "", block_kind)))
