from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.commands.registry import grammars
from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_call
from rocstata.syntax.options import TypedOption, find_option, with_parentheses


def parsed(text, version=19):
    return innermost_call(text, version)


@pytest.mark.parametrize(
    "qualifiers", list(permutations(["if x[_n-1]>1", "in -5/l", "[fw=w]"])), ids=" ".join
)
def test_qualifiers_come_in_any_order(qualifiers):
    call = parsed(f"roctab d y {' '.join(qualifiers)}, lev(90),")
    assert (call.body, call.rows, call.weight[:2]) == ("d y", (-5, -1), ("fweight", "w"))
    assert call.condition.operator == ">"
    assert call.options.get("level", 0) == 90


@pytest.mark.parametrize("word", ["fw", "fweight", "freq", "weight"])
def test_spellings_of_a_frequency_weight(word):
    assert parsed(f"roctab d y [{word} = pop]").weight.kind == "fweight"


def test_commas_and_keywords_inside_brackets_and_quotes_are_text():
    call = parsed('qui: roctab d income if inlist(s, "a, in b") , graph title ("x, if // y") // comment')
    assert (call.body, call.rows) == ("d income", None)
    assert call.graph_options == (TypedOption("title", '"x, if // y"'),)


def test_prefixes():
    assert innermost_call("cap noi: qui roctab d y", 19).text == "roctab d y"


@pytest.mark.parametrize(
    ("line", "version", "command"),
    [
        ("rocreg d y", 12, "rocreg"),
        ("rocreg d y", 11, "rocglm"),
        ("rocreg d y, cluster(id) noccs", 19, "rocglm"),
        ("rocreg d y, nobs", 19, "rocglm"),
        ("rocreg d y, nobstra tiecorr", 19, "rocreg"),
    ],
)
def test_rocreg_hands_over_to_the_2009_command(line, version, command):
    assert parsed(line, version).grammar.name == command


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("rocreg d y, bre(5)", 198, "option bre() not allowed"),
        ("rocreg d y, breps", 198, "option breps not allowed"),
        ("rocreg d y, auc(1)", 198, "option auc() not allowed"),
        ("rocreg d y, bseed(x)", 198, "option bseed() incorrectly specified"),
        ("rocreg d y, breps(5) breps(6)", 198, "option breps() not allowed"),
        ("rocreg d y, roc(.1", 132, "too many '(' or '['"),
        ("rocreg d y)", 132, "too many ')' or ']'"),
        ("rocreg d y in x", 198, "'x' invalid observation number"),
        ("rocreg d y if a if b", 198, "invalid syntax"),
        ("roctab d y [aw=w]", 101, "aweights not allowed"),
        ("roctab d y [xw=w]", 198, "xw unknown weight type"),
        ("roctab d y [fw=w] detail", 198, "invalid 'detail'"),
        ("comproc d y [fw=w]", 101, "weights not allowed"),
        ("roctab d y using f", 101, "using not allowed"),
        ("roctb d y", 199, "command roctb is unrecognized"),
    ],
)
def test_error(line, code, message):
    with pytest.raises(StataError) as caught:
        parsed(line)
    assert (caught.value.code, caught.value.message) == (code, message)


@pytest.mark.parametrize(
    ("typed", "respelled"),
    [
        (" pauc=.5 roc=.1,.2 auc", " pauc(.5) roc(.1,.2) auc"),
        (" roc=.1(.1).5", " roc(.1(.1).5)"),
        (' title="a = b" at(x=1)', ' title("a = b") at(x=1)'),
        (" at=age=50", " at(age=50)"),
    ],
)
def test_name_equals_value(typed, respelled):
    assert with_parentheses(typed) == respelled


def test_every_legal_abbreviation_finds_its_own_option():
    # Each function of egen reads the options again, with only its own.
    for grammar in (each for each in grammars() if each.name != "egen"):
        for option in grammar.options:
            name, argument = option.name.replace("#", "1"), "" if option.argument else None
            for typed in (name[:length] for length in range(1, len(name) + 1)):
                if option.full_name(typed):
                    assert find_option(TypedOption(typed, argument), grammar.options)[0] == option, (
                        grammar.name
                    )


@given(
    st.permutations(["auc", "roc(.1 .2)", "cl(id)", "breps (9)", "nodots"]),
    st.sampled_from([" ", "  ", "\t"]),
)
def test_order_and_spacing_of_options_do_not_matter(options, gap):
    read = parsed(f"rocreg d y,{gap.join(options)}").options
    assert sorted(read) == ["auc", "breps", "cluster", "nodots", "roc"]
    assert (read.numbers("roc"), read.get("breps", 0), read.get("cluster", "")) == ((0.1, 0.2), 9, "id")
