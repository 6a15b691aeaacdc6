"""The short cut for plain macro references gives what the full expansion gives."""

from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.interpreter.macros import _Expansion, expand_macros
from tests.interpreter.running import DoFile

PIECES = ["`a'", "`b'", "`none'", "$g", "${g}", "$h", "`", "'", '"', '`"', "\\", "a", "g", " ", "}", "$"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
def test_both_ways_agree(text):
    context = DoFile().context
    context.locals.update(a="b", b="`a'")
    context.named.globals.update(g="x'\\", h="$g")
    assert expand_macros(text, context) == _Expansion(context).expanded(text, depth=0)
