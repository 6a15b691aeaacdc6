"""Any text ends in a result or a StataError."""

import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata import limits
from rocstata.commands.files import logs, write
from rocstata.errors import StataError
from rocstata.files import Workspace
from rocstata.syntax.source import source_lines
from rocstata.unknown import Unknown
from tests.running import Lab, dataset

# @ starts a new line of the same seed.
SEEDS = (
    r"""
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
program p , rclass sortpreserve @ args a b @ sort x @ return scalar a = `a' @ return local b `b' @ end @ p 1 2
@ return list
program q , eclass @ matrix b = ( 1 , 2 ) @ matrix V = diag( b ) @ ereturn post b V , esample( d ) obs( 3 )
@ ereturn scalar k = 1 @ matrix c = e(b) @ ereturn repost b = c @ end @ q @ ereturn display
program u , sclass @ sreturn local a 1 @ u @ end @ capture u @ sreturn list @ program drop u
program v , rclass @ return add @ matrix M = I( 2 ) @ return matrix m = M , copy @ exit @ end @ by d , sort : v
local 0 x d if d in 1/2 [fw= d ] @ syntax varlist( min=1 max=2 numeric fv ) [ if ] [ in ] [ fw ]
@ marksample t , strok @ markout `t' s
local 0 , n( 2 ) at( 1/3 ) nolog by( d ) t( "a" )
@ syntax [ , N( integer 1 ) at( numlist >0 sort ) noLOg by( varname ) T( string ) Level( cilevel ) * ]
local 0 double( a b ) = 1 using f @ syntax newvarlist( generate ) =exp using/
local 0 a b @ syntax anything( name=n id="a" equalok ) @ syntax namelist( local )
mark m if d [aw= x ] , zeroweight
tokenize "a+b c" , parse( "+" ) @ while "`1'" != "" { @ macro shift 2 @ continue , break @ }
local a ( b c ) "d" @ gettoken f a : a , parse( " ," ) match( m ) bind quotes qed( q )
unab v : x - s , min( 1 ) @ numlist "1 / 3 ." , sort missingok range( >0 )
local a b a @ local c : list a - a @ local c : list posof "a" in a @ local c : list uniq a
local a : subinstr local a "b" "c" , all word count( local n ) @ local a : piece 1 3 of "a b c"
local a : label ( d ) 1 2 , strict @ local a : type s @ local a : permname x , length( 9 ) @ local a : dir . files "*"
matrix A = I( 2 ) @ local a : colnames A @ local a : rownumb A r1 @ local a `macval(a)' `x[a]' `*' `c(pwd)' `s(a)'
macro drop _a g* @ macro list
confirm numeric variable x , exact @ confirm integer number 1 @ confirm new file a @ confirm format %9.0g @ error 0
levelsof x if d , local( l ) missing separate( , ) matcell( A ) matrow( B ) @ levelsof s , clean
ds x , not has( type numeric ) alpha varwidth( 5 ) @ ds , detail
postfile h str2 a double( b c ) using a , replace @ post h ( "a" ) ( 1 ) ( x ) @ postclose h @ use a , clear
postfile g a using b @ post g ( 1 ) @ postutil dir @ postutil clear
mkdir a @ cd a @ pwd @ save b @ erase b.dta @ rmdir a
preserve @ drop if d @ tempfile f @ tempvar v @ save `f' @ restore , preserve @ do `f' 1 , nostop
matrix A = ( 2 , 1 \ 1 , 3 ) @ matrix B = invsym( A ' * A ) # A / 2 - I( 4 ) @ matrix B = B [ 1 ... , 2 .. 3 ]
@ matlist B , format( %5.1f ) border( rows )
matrix A = nullmat( A ) \ vecdiag( corr( inv( cholesky( I( 2 ) ) ) ) ) @ matrix coleq A = e
@ matrix B = vec( A [ "r1" , "e:" ] ) @ matrix rename B C , replace
mkmat x d if d , matrix( A ) rownames( s ) nomissing @ svmat double A , names( v ) @ display trace( A ' * A )
matrix accum A = x d [aw= x ] , deviations means( b ) @ matrix score z = b if d , equation( #1 )
@ matrix vecaccum A = x d
local s = c(rngstate) @ set rngstate `s' @ set varabbrev off
sdtest x , by( d ) @ if r(p) { @ local a 1 @ drop x @ erase a @ post h ( 1 ) @ }
meprobit d x || s : @ predict x2 @ capture confirm variable x2 @ if _rc exit
bysort d ( x ) : generate z = sum( x [ _n - 1 ] ) / _N @ by d : replace x = x [ _n - 1 ] if _n > 1
egen double z = mean( x ) if d , by( s ) @ egen g = group( d s ) , label missing @ egen t = tag( d )
egen c = cut( x ) , at( 0 2 9 ) icodes @ egen r = rank( x ) , field @ egen m = rowmean( x d ) @ egen k = concat( x s )
xtile q = x [fw= d ] , nquantiles( 2 ) @ pctile p = x , nq( 3 ) genp( g ) @ _pctile x , percentiles( 10 50 )
save a , replace @ merge m:m d using a , keep( 1 3 ) update @ append using a , generate( f ) force
save a , replace @ merge 1:1 _n using a , keepusing( x ) nogenerate assert( match )
collapse ( mean ) x ( count ) n = x ( first ) s [aw= d ] , by( d ) cw
contract d s , freq( f ) zero percent( p )
gen i = _n @ reshape wide x s , i( i ) j( d ) @ reshape long
duplicates tag d , generate( t ) @ duplicates report s @ duplicates drop d , force @ isid d , sort missok
gsort - x + s , generate( g ) mfirst @ order s , after( d ) @ rename * v_* @ compress
mvdecode x , mv( 1 = .a ) @ mvencode _all , mv( 9 ) @ tostring x , replace force @ recast int d
split s , parse( "a" ) destring @ clonevar c = x @ format x %td @ list @ describe
gen t = _n @ xtset d t @ gen l = L2.x + D.x - F.x @ mark m @ markout m L.x
sample 50 , by( d ) @ bsample , strata( d ) @ gen z = rnormal( 0 , x ) + runiformint( 1 , 3 ) + rbinomial( 2 , .5 )
tabulate d s [fw= d ] , row chi2 exact missing matcell( A ) @ tab1 x d @ tabstat x , by( s ) statistics( n p50 ) save
correlate x d , covariance @ char x[a] b @ notes x : a @ label copy l m
display %td date( "1jan2020" , "DMY" ) %-9s regexr( s , "a+" , "b" ) _dup( 2 ) "-" _col( 20 ) as result 1
""".strip()
    .replace("\n@", " @")
    .splitlines()
)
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


class Contained(Workspace):
    """Every path leads to a name in the test's own folder, so that no damaged `cd` or `erase` can leave it."""

    def located(self, path):
        return Path(re.sub(r"\W", "_", path.name, flags=re.ASCII)[:40] or "_").absolute()


def survives(texts):
    lab = Lab(dataset(d=[0, 1, 0, 1], x=[1, 2.5, float("nan"), 2], s=["a", "1", "", "a"]))
    lab.context.workspace = Contained()
    for text in texts:
        with suppress(StataError):
            lab.session.run_text(text)
    with suppress(StataError):
        lab.session.close()
    data = lab.context.data
    with suppress(Unknown):
        assert all(len(variable.values) == data.row_count for variable in data)
    assert len(lab.context.frames) == 1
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
