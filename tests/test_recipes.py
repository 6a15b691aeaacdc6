"""The recipes of CONTRIBUTING.md, followed in a copy of the package."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.running import ROOT, STUDY

FILES = re.findall(
    r"^```text\n# (rocstata/\S+\.py)\n(.*?)^```$",
    (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8"),
    re.MULTILINE | re.DOTALL,
)
# Lines on the example study. Each recipe's are run in turn, and end in an `assert` against what we already have.
USES = {
    "winsor": """
        winsor y1, generate(pulled) p(.1)
        sort y1
        assert pulled == clip(y1, y1[31], y1[270])
    """,
    "repeat": """
        scalar turns = 0
        repeat 2: scalar turns = turns + 1
        assert turns == 2
    """,
    "tjur": """
        generate guess = .25 + .5 * d
        tjur d guess
        assert r(tjur) == .5
    """,
    "cloglog": """
        program same_as_glm
            args prefix options
            `prefix' glm d y2 age i.male, family(binomial) link(cloglog) `options'
            matrix b = e(b)
            matrix V = e(V)
            `prefix' cloglog d y2 age i.male, `options'
            assert mreldif(b, e(b)) < 1e-5 & mreldif(V, e(V)) < 1e-5
            cloglog, eform
        end
        svyset id [pw=w]
        same_as_glm "" "vce(robust)"
        same_as_glm "" "vce(cluster id)"
        same_as_glm "" "vce(bootstrap, reps(3) seed(1))"
        same_as_glm "svy:" ""
        same_as_glm "stepwise, pr(.2):" ""
        same_as_glm "" ""
        estimates save fit
        estimates store larger
        cloglog d y2
        lrtest larger
        estat ic
        estimates use fit
        test age
        lincom 1.male
        predict risk
        predict index, xb
        assert reldif(risk, invcloglog(index)) < 1e-6
    """,
}


@pytest.fixture(scope="module")
def package_with_recipes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recipes")
    shutil.copytree(ROOT / "rocstata", folder / "rocstata")
    registry = folder / "rocstata" / "commands" / "registry.py"
    for path, text in FILES:
        (folder / path).write_text(text, encoding="utf-8")
        if table := re.fullmatch(r"rocstata/commands/(\w+)/grammar/(\w+)\.py", path):
            with registry.open("a", encoding="utf-8") as file:
                file.write(f"_TABLES[{table[1]!r}] += ({table[2]!r},)\n")
    return folder


def test_each_recipe_gives_a_command_that_works(package_with_recipes):
    assert {path.rpartition("/")[2].removesuffix(".py") for path, _ in FILES} == set(USES)
    # Not through PYTHONPATH, which Windows's embedded Python ignores.
    start = f"import sys; sys.path.insert(0, {str(package_with_recipes)!r}); import rocstata.__main__"
    finished = subprocess.run(
        [sys.executable, "-c", start, "do", "-", "--data", STUDY, "--strict"],
        input="".join(USES.values()),
        capture_output=True,
        encoding="utf-8",
    )
    assert finished.returncode == 0, finished.stdout[-2000:] + finished.stderr
