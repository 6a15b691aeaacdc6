"""What the data and file commands say when they refuse a line. The wording is our own, unless the spec gives it.

A row has the return code, words of the message or its hint, and lines to run, set apart by semicolons.
"""

import math

import pytest

from rocstata.interpreter.policy import Refusal
from tests.interpreter.running import DoFile
from tests.running import dataset

REFUSALS = """
109 | type mismatch | replace x = "a"
109 | type mismatch | replace s = 1
109 | type mismatch | generate byte a = s
109 | type mismatch | generate str3 a = x
100 | write egen [type] newvar = count | egen a =
100 | write xtile newvar | xtile a
198 | number of variables in varlist must equal | tostring x g, generate(a)
198 | number of variables in varlist must equal | tostring x g, generate(a a)
198 | number of variables in varlist must equal | tostring x g, generate(a b a)
110 | variable s already defined | tostring x g, generate(a s)
111 | no variables defined | clear; order _all
100 | varlist required | keep in 1/2; egen a = rowmean()
101 | write clear [ | clear nothing
103 | too many variables | collapse a = x-g
198 | two results are called x | collapse (mean) x (sum) x
198 | (p0) is not a valid statistic | collapse (p0) x
135 | semean not allowed with iweights | collapse (semean) x [iweight = g]
198 | invalid | integ x g n, trapezoid
198 | invalid | range a 1 2 3 4
198 | at least two rows | range a . 2
198 | at least two rows | range a 1 .a
198 | at least two rows | range a 1 2 .
198 | at least two rows | range a 1 2 0
198 | the data have 5 rows | insobs 1, before(0)
198 | the data have 5 rows | insobs 1, before(7)
198 | the data have 5 rows | insobs -1
198 | sort option not allowed | save other; isid n using other, sort
198 | force option required | duplicates drop g
198 | too few values | clear; input a b; 1; end
198 | too many values | clear; input a b; 1 2 3; end
198 | write input byte | input (a
198 | g may not be in both the varlist and option before() | order x g, before(g)
198 | g may not be in both the varlist and option after() | order x g, after(g)
198 | invalid | move x g s
198 | invalid | xi i.g: summarize x
198 | invalid | xi x i.g
198 | invalid | xi i.g "x"
198 | 1a invalid name | label values x 1a
198 | 1b invalid name | label define a 1 "x"; label copy a 1b
198 | 1a invalid name | char x[1a] text
198 | invalid | xi , noomit
198 | I.xxx|I.yyy not allowed | xi i.g|i.x
198 | invalid | label define a
198 | invalid | label define a 1 "x" 2 "y" 3
198 | may not label 1.5 | label define a 1.5 "x"
198 | may not label -2147483648 | label define a -2147483648 "x"
198 | invalid | label define a 1 "x"; label copy a b c
198 | invalid | label define a 1 "x"; label copy a _all
198 | invalid | numlabel
198 | invalid | numlabel, add remove
198 | invalid | numlabel, add mask(no)
198 | invalid 'b' | merge 1:1 n using a b c
198 | option sort not allowed | merge 1:1 n using a, sort
198 | option force not allowed | merge n using a, force
198 | 6:  invalid result type in option keep() | merge 1:1 n using a, keep(6)
198 | 0:  invalid result type in option assert() | merge 1:1 n using a, assert(0)
110 | variable _merge already defined | save other; generate _merge = 1; merge 1:1 g using other
110 | variable _merge already defined | generate _merge = 1; save other; drop _merge; merge 1:1 n using other
106 | s is str3 in master but double | rename (s x) (x s); save a; rename (s x) (x s); merge m:m s using a
106 | x is double in master but str3 | rename (s x) (x s); save a; rename (s x) (x s); merge m:m x using a
106 | s is str3 in master but double | rename (s x) (x s); save a; rename (s x) (x s); drop x; append using a
5 | using data not sorted | gsort -n; save other; sort n; merge n using other
5 | master data not sorted | save other; gsort -n; merge 1:1 n using other, sorted
459 | in the master data | save other; merge g using other, sort
459 | in the master data | save other; merge g using other, uniqmaster
459 | in the using data | save other; merge g using other, uniqusing sort
198 | is not a missing value code | mvdecode x, mv(1 = 2)
9 | g: already 1 in 2 observations | replace g = . in 5; mvencode g, mv(1)
198 | invalid | char rename x g s
198 | invalid | notes x: a; notes replace x: b
198 | invalid | notes x: a; notes replace x in 1
110 | variable g already defined | pctile a = x, genp(g)
198 | number of variables | pctile a = x, genp(a)
124 | out of order | _pctile x, percentiles(20 20)
124 | out of order | _pctile x, percentiles(20 20 30)
198 | observations plus one | xtile a = x, nquantiles(7)
198 | observations plus one | egen a = cut(x), group(7)
198 | invalid rule | recode x (1 = 2) 3 = 4
198 | invalid rule | recode x 1 = 2 3
198 | unknown el 2/3 in rule | recode x (1/2/3 = 0)
198 | not allowed when overwriting | recode x (1 = 2 "two")
110 | two variables would get this name | rename (x g) (a a)
110 | two variables would get this name | rename (x g s) (a a a)
198 | syntax error | rename x a b
198 | syntax error | rename x ()
198 | syntax error | rename x (a b)
198 | syntax error | rename x-s a
111 | variable x# not found | rename x# a#
198 | too many wildcards | rename x a*
111 | write reshape long stubs | reshape long
111 | not been reshaped yet | char _dta[ReS_Xij] v; char _dta[ReS_i] n; reshape long
111 | not been reshaped yet | char _dta[ReS_i] n; char _dta[ReS_j] j; reshape long
111 | not been reshaped yet | char _dta[ReS_Xij] v; char _dta[ReS_j] j; reshape long
110 | variable g already defined | rename x v1; reshape long v, i(n) j(g)
110 | variable g already defined | rename x g1; reshape long g, i(n) j(j)
110 | variable x1 already defined | keep n x g; generate x1 = 0; reshape wide x, i(n) j(g)
198 | only one of i, j | reshape wide x, i(n) j(n)
198 | only one of i, j | rename x v1; reshape long v, i(n) j(v)
109 | variable g is numeric | reshape wide x, i(n) j(g) string
198 | nonnegative integers | replace g = 1.5; reshape wide x, i(n) j(g)
198 | nonnegative integers | replace g = -1; reshape wide x, i(n) j(g)
9 | one is 1 | reshape wide x, i(n) j(g 3)
9 | variable n not constant within g | keep x g n; generate j = n; replace n = -n; reshape wide x, i(g) j(j)
198 | already have 5 rows | set obs 4
198 | either variables, or if and in | drop x in 1
198 | give a percentage | sample 100.5
198 | give a percentage | sample -.5
198 | give a percentage | sample 1.5, count
198 | give a percentage | sample ., count
198 | give a percentage | sample .a, count
198 | give a percentage | sample many
109 | type mismatch | bsample, weight(s)
110 | variable x already defined | bsample, cluster(g) idcluster(x)
498 | at least 1 | bsample .5
498 | must not be greater | bsample 6
198 | invalid | mkspline a b = x, cubic
198 | invalid | mkspline a 2 b = x, pctile
198 | invalid | mkspline a 2 b 3 = x
198 | invalid | mkspline a 2 x
198 | invalid | mkspline a 0 = x
198 | ascending order | mkspline a 3 b 2 c = x
498 | ascending order | mkspline a = x, cubic knots(1 3 2)
498 | at least 2 knots | mkspline a = x, cubic knots(1)
498 | at least 2 knots | mkspline a = x, cubic knots(1 2 3 4) nknots(3)
198 | too small for this many knots | set obs 200; replace x = max(_n, 70); mkspline a = x, cubic
198 | too small for this many knots | set obs 200; replace x = min(_n, 130); mkspline a = x, cubic
2000 | no observations | drop in 1/5; split s
198 | invalid | recast str s
109 | s:  byte invalid | recast byte s
198 | invalid | format x %9.2f %9.3f
198 | invalid | format %9.2f x %9.3f
101 | time-series operators not allowed | tsset n; tsset L.n
111 | time variable not set | xtset g; tsset
111 | time variable not set | xtset g n; drop n; xtset
198 | positive whole number | tsset n, delta(2^53)
198 | positive whole number | tsset n, delta(-1)
198 | positive whole number | tsset n, daily delta(36 hours)
198 | only one time unit | tsset n, daily format(%td)
198 | invalid | egen a = mean(x) + 1
198 | invalid | egen a = x
198 | write egen | egen a = mean(x) + (1)
190 | egen ... rowmean() may not | egen a = rowmean (x), by(g)
109 | type mismatch | egen a = rowfirst(x s)
198 | only one of field | egen a = rank(x), field unique
198 | only one of minmode | egen a = mode(x), maxmode nummode(1)
198 | must be a list of integers | egen a = anycount(x), values(1.5)
198 | must be a list of integers | egen a = anycount(x), values(-1.5)
198 | must be a positive integer | split s, limit(-1)
110 | variable x already defined | input x; 1; end
198 | option truncate() not allowed | egen a = group(g), label(a, truncate(b))
198 | option keep() not allowed | egen a = group(g), label(a, keep(2))
198 | option verbose not allowed | egen a = group(g), label(a, verbose)
198 | not allowed | egen a = cut(x), group(2) label(a)
198 | either at() or group() | egen a = cut(x), at(1 2) group(2)
124 | out of order | egen a = cut(x), at(1 3 2)
198 | invalid 'b' | erase a b c
198 | invalid 'b' | erase a b
121 | invalid numlist | import delimited a.csv, stringcols(first) clear
198 | invalid 'b' | use a b c
198 | invalid 'b' | use a b
693 | could not be erased | mkdir a; erase a
100 | write insheet | insheet a
198 | invalid file specification | use
198 | invalid file specification | use -
604 | log file already open | log using a.log; log using b.log
604 | log file already open | log using a.log; log using a.log, name(other)
198 | invalid name for a worksheet | export excel using a.xlsx, sheet("")
198 | invalid name for a worksheet | export excel using a.xlsx, sheet("'a")
198 | invalid name for a worksheet | export excel using a.xlsx, sheet("a'")
198 | invalid name for a worksheet | export excel using a.xlsx, sheet("(a'")
198 | invalid name for a worksheet | export excel using a.xlsx, sheet("a/b")
198 | invalid 'a=E' | export excel using a.xlsx; import excel a=E using a.xlsx, clear
198 | invalid 'b=A' | export excel using a.xlsx; import excel a=A b=A using a.xlsx, clear
103 | the file has 4 columns | export excel using a.xlsx; import excel a b c d e using a.xlsx, clear
110 | variable a already defined | outsheet using a.raw; infile a a a using a.raw, clear
601 | never uses the network | infile a using http://example.invalid/a.raw, clear
198 | v3-v1 invalid name | outsheet using a.raw; infile v3-v1 using a.raw, clear
900 | too many columns | infile v100000-v300000 using a.raw, clear
198 | write infile | outsheet using a.raw; infile () using a.raw, clear
"""

# Stata runs these, so a do-file passes over them.
LACKING = """
101 | as in lagged=L.x | tsset n; collapse L.x
190 | may not be combined with by | bysort g: cumul x, generate(a)
198 | freq not allowed with aweights | cumul x [aweight = g], generate(a) freq
198 | there must be two | integ x n in 1, trapezoid
198 | one value of y | integ x g, trapezoid
198 | asbytes not allowed | destring s, replace ignore("é", asbytes)
198 | xi alone not allowed | xi
198 | one file at a time | merge n using a b
190 | min and max | bysort g: recode x (1 = max)
190 | min and max | bysort g: recode x (max = 1)
101 | weights not allowed | mkspline a 2 = x [fweight = g]
133 | only Stata's own functions | egen a = xtile(x)
198 | cannot find the pattern | egen a = fill(1 2 4)
198 | cannot find the pattern | egen a = fill(1 2 3.00000001)
198 | cannot be written as .xls | export excel using a.xls
198 | cannot be written as .zip | export excel using a.zip
"""


def session():
    return DoFile(
        dataset(x=[1, 2, 3, 4, math.nan], g=[1, 1, 2, 2, 2], s=["a", "b", "b", "", "c d"], n=range(1, 6))
    )


def check(error, code, words):
    said = " ".join(f"{error.message} {error.hint}".split())
    assert (error.code, " ".join(words.split()) in said) == (int(code), True), said


@pytest.mark.parametrize("row", REFUSALS.strip().splitlines())
def test_a_refusal_names_its_cause(row):
    code, words, lines = row.split(" | ", 2)
    check(session().error(lines.replace("; ", "\n")), code, words)


@pytest.mark.parametrize("row", LACKING.strip().splitlines())
def test_what_only_stata_can_do_is_named(row):
    code, words, lines = row.split(" | ", 2)
    *before, last = lines.split("; ")
    do = session()
    do("\n".join(before))
    with pytest.raises(Refusal) as raised:
        do.session.execute(last)
    check(raised.value, code, words)


@pytest.mark.parametrize("varlist", ["a:yesno", "a, automatic"])
def test_input_with_value_labels_is_passed_over(varlist):
    do = session()
    do(f"input {varlist}\n1\nend")
    assert do.session.omission_count
