"""The table of the commands that we lack, and the declarations of those that we have."""

from collections import Counter

import pytest

from rocstata.commands.registry import function_at, grammars, runner_of
from rocstata.interpreter import grammar as control
from rocstata.interpreter.lines import find_command
from rocstata.interpreter.passed_over import passed_over_grammars
from rocstata.syntax.effects import HOLE, effects_of, read_declaration

OURS = [*control.GRAMMARS, *grammars()]
THEIRS = passed_over_grammars()


def shortest(spelling):
    capitals = [place for place, letter in enumerate(spelling) if letter.isupper()]
    return spelling[: capitals[-1] + 1].lower() if capitals else spelling


def test_every_runner_resolves():
    assert all(callable(runner_of(grammar)) for grammar in grammars())
    assert all(
        callable(function_at(f"rocstata.interpreter.{grammar.runner}")) for grammar in control.GRAMMARS
    )


def test_every_declaration_can_be_read():
    for grammar in (*OURS, *THEIRS):
        assert len(read_declaration(grammar.conduct.writes)) == len(grammar.conduct.writes.split()), (
            grammar.name
        )


def test_only_commands_that_run_a_file_are_left_to_write_everything():
    vague = {grammar.name for grammar in OURS if "everything" in grammar.conduct.writes}
    assert vague == {"do", "run", "include"}


def test_no_name_is_listed_twice():
    counts = Counter(grammar.name for grammar in (*OURS, *THEIRS))
    assert [name for name, count in counts.items() if count > 1] == []


def test_each_name_is_found_in_full_and_at_its_shortest():
    for grammar in (*OURS, *THEIRS):
        for typed in (grammar.name, " ".join(map(shortest, grammar.spelling.split()))):
            assert find_command(typed).grammar.name == grammar.name, typed


def test_the_table_is_wide():
    assert len(THEIRS) >= 400


def test_every_command_of_the_census_is_run_or_passed_over(shared):
    features = [line.split("\t")[0] for line in (shared / "census.tsv").read_text().splitlines()[1:]]
    commands = [
        feature.removesuffix(":") for feature in features if feature.replace("_", "").rstrip(":").isalnum()
    ]
    not_commands = {"pweights", "coef", "excel", "tdta", "file", "wmwTest"}
    not_commands |= {grammar.name.split()[0].lower() for grammar in OURS if " " in grammar.name}
    assert [name for name in commands if name not in not_commands and find_command(name) is None] == []


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ssc install estout, replace", ""),
        ("margins, dydx(*)", "r"),
        ("margins, dydx(*) post", "r e"),
        ("meprobit d y || site:, or", "r e"),
        ('hist y, name(h, replace) saving("my file")', "r graph graph:h file:my file"),
        ("lpoly d y, nograph gen(smooth)", "r graph graph:Graph new:smooth new:smooth*"),
        ("esttab m1 m2 using out.rtf, replace", "r file:out.rtf"),
        ("table a b, replace", "r data"),
        ("generate double p:yes = x[_n-1] if a == 1", "new:p"),
        ("generate u = runiform()", "new:u rng"),
        (f"replace x_{HOLE} = 1", "change:x_*"),
        ("keep if x > 1", "rows"),
        ("keep a b-c", "others:a others:b-c"),
        (f"keep {HOLE}", "rows others:*"),
        ("local ++i", "local:i"),
        ("roctab d y", "r"),
        ("roctab d y, g", "r graph graph:Graph"),
        (f"roctab d y, {HOLE}", "r rng graph graph:* file:*"),
        ("rocfit d y, generate(g)", "r e new:g"),
    ],
)
def test_what_a_line_can_write(line, expected):
    found = {f"{kind}:{name}" if name else kind for kind, name in effects_of(*find_command(line))}
    assert found == {each.replace("my_", "my ") for each in expected.replace("my file", "my_file").split()}
