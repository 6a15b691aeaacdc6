"""Any text ends in a result or a StataError."""

from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata import limits
from rocstata.commands.files import logs, write
from rocstata.errors import StataError
from rocstata.syntax.source import source_lines
from tests.running import Lab, dataset

SEEDS = r"""
generate double z = x[_n-1] + runiform() if d in 1/3 , before(x)
generate str3 t = s + string( x , "%5.2f" )
generate z = sum( x ) + wordcount( subinstr( word( s , 1 ) , "a" , "b" , . ) )
replace x = x[_n-1] * 2 if x < . , nopromote
replace s = substr( s , 1 , 2 )
keep if x > 1
drop x
drop in 1/l
drop _all
rename ( x d ) ( d x )
sort s x
expand x , generate( copy )
recode x d ( min / 2 .a = 0 "low" ) ( else = max ) , prefix( r ) label( l )
recode x 1 = 2 missing = 3 if d
encode s , generate( e ) label( l )
destring s , replace force ignore( "a" ) percent dpcomma
label define l 1 "a" .a "b" , modify
label values d l
label variable x "X"
label list
label drop _all
count if s == "a"
list x s in 1/2 , sepby( d ) noobs
summarize x [aw= x ] , detail
summarize x s [fw= d ]
assert x < 3 , rc0
bysort d ( x ) , rc0 : summarize x
by s , sort : roctab d x
version 13 : generate z = runiform()
set obs 9
set seed 1
set rng kiss32
set level 90
set linesize 40
local a = 1 + `a'
local a : word 2 of `a' $g ${g} `++i' `r(N)' `= 1 / 3 '
local a : display %5.2f x
global g `" a "b" \`a' "'
scalar k = x [ 1 ]
scalar list
matrix A = ( 1 , 2 \ 3 , . ) '
matrix A = J( 2 , 2 , 0 ) @ matrix A [ 1 , 2 ] = A[1,1] @ matrix rownames A = a
foreach v of varlist x d { @ summarize `v' @ }
foreach v in a "b c" { @ display "`v'" @ }
forvalues i = 1 ( 2 ) 5 { @ if `i' > 1 { @ count @ } @ else display 1 @ }
capture noisily { @ quietly count @ exit 3 @ }
input byte ( a b ) str2 c @ 1 . "x" @ end
#delimit ; @ count @ if d ; /* a */ * b ; @ #delimit cr
count /// a @ if d // b
log using a , replace @ count @ log close
save a , replace @ use x using a if d , clear
export delimited using a , replace @ import delimited a , varnames( 1 ) stringcols( 1 )
webuse a
clear all
""".strip().splitlines()
ODD = [
    "0",
    "-1",
    ".",
    ".z",
    "1e308",
    "1e999",
    "1e-320",
    "99999999999999999999",
    "2.5",
    '""',
    "é",
    "²",
    "\0",
    "\t",
]
WORDS = st.sampled_from(sorted({word for seed in SEEDS for word in seed.split()} | set(ODD)))
EDITS = st.tuples(st.integers(0, 30), st.integers(0, 2), st.sampled_from(ODD) | WORDS | st.text(max_size=2))


@st.composite
def commands(draw):
    words = draw(st.sampled_from(SEEDS)).split()
    for position, removed, word in draw(st.lists(EDITS, max_size=3)):
        position %= len(words) + 1
        words[position : position + removed] = [word]
    return " ".join(words).replace("@", "\n")


@pytest.fixture(autouse=True)
def small_and_contained(monkeypatch):
    for name in ("OBSERVATIONS", "LOOP_TURNS", "MATRIX_SIDE"):
        monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=200))
    for module in (logs, write):
        monkeypatch.setattr(module, "named_path", lambda name, suffix: Path(f"a{suffix}"))


def survives(texts):
    lab = Lab(dataset(d=[0, 1, 0, 1], x=[1, 2.5, float("nan"), 2], s=["a", "1", "", "a"]))
    for text in texts:
        with suppress(StataError):
            lab.session.run_text(text)
    lab.session.close()
    data = lab.context.data
    assert all(len(variable.values) == data.row_count for variable in data)
    assert set(data.sorted_by) <= set(data.names)
    assert not lab.context.console.quiet


@settings(max_examples=150)
@given(st.lists(commands(), min_size=1, max_size=6))
def test_damaged_commands_end_in_a_result_or_a_stata_error(texts):
    survives(texts)


@given(st.text(alphabet=" \n\r;*/\"`'${}\\#dla=1()", max_size=60))
def test_punctuation_ends_in_a_result_or_a_stata_error(text):
    numbers = [line.number for line in source_lines(text)]
    assert numbers == sorted(numbers)
    survives([text, f"#delimit ;\n{text}", f"display {text}", f"local a {text}\ndisplay `a'"])
