"""Take the log of a script that runs whole, and verify it as if we lacked one of its lines. It must not fail."""

import shutil

import pytest

from rocstata.errors import Unsupported
from rocstata.interpreter.lines import block_kind, split_word_prefixes
from rocstata.syntax.statements import statements
from rocstata.verify.session import RerunSession
from tests.interpreter.running import DoFile
from tests.interpreter.test_any_line_unsupported import CLOSING, OPENING, STEPS
from tests.running import STUDY
from tests.verify.logs import verified


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["{}", "forvalues turn = 1/1 {{\n{}\n}}"], ids=["plain", "in a loop"])
@pytest.mark.parametrize("step", STEPS, ids=lambda step: step[:40])
def test_a_line_that_we_lack_never_fails_a_log(step, shape, monkeypatch, tmp_path):
    shutil.copy(STUDY, "study.dta")
    do = DoFile()
    do.context.recording.draws_graphs = "graph" in step or "twoway" in step
    log = do(f"{OPENING}\nset seed 1\n" + shape.format(f"{step}\n{CLOSING}"), echo=True)
    lacked = split_word_prefixes(next(statements(step, "", block_kind)).line.text)[1]
    parse = RerunSession.parse

    def lacking(session, text):
        if text[:12] == lacked[:12] and int(session.statement.file) > log[: log.index(". set seed 1")].count(
            "\n"
        ):
            raise Unsupported("treated as lacking", 199)
        return parse(session, text)

    monkeypatch.setattr(RerunSession, "parse", lacking)
    findings = verified(log, folder=tmp_path, release=19).findings
    assert [each.entry.command for each in findings if each.numbers_differ] == []
