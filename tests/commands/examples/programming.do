** tokenize, macro shift and gettoken
tokenize a+b + c, parse("+")
assert "`1'|`2'|`3'|`5'|`6'" == "a|+|b|c|"
macro shift
macro shift 3
assert "`1'|`2'" == "c|"
local text " (a (b)) c"
gettoken (global) first rest : text, match(found) qed(quoted)
assert "$first|`rest'|`found'|`quoted'" == "a (b)| c|(|0"
gettoken first : rest, match(found)
assert "`first'|`found'" == "c|"

** unab with no least number
unab names : , min(0)
assert "`names'" == ""

** error gives the message of its code
foreach code in 1 4 5 9 100 101 102 103 109 110 111 121 197 198 199 301 321 401 402 416 430 459 503 504 505 506 601 602 603 2000 2001 {
    display `code'
    capture noisily error `code'
    assert _rc == `code'
}
*> 1 --Break-- 4 no; dataset in memory has changed since last saved 5 not sorted 9 assertion is false
*> 100 varlist required 101 varlist not allowed 102 too few variables specified 103 too many variables specified
*> 109 type mismatch 110 already defined 111 variable not found 121 invalid numlist
*> 197 invalid syntax 198 invalid syntax 199 unrecognized command 301 last estimates not found 321 requested action
*> 401 may not use noninteger frequency weights 402 negative weights encountered 416 missing values encountered
*> 430 convergence not achieved 459 something that should be true of your data is not 503 conformability error
*> 504 matrix has missing values 505 matrix not symmetric 506 matrix not positive definite 601 file not found
*> 602 file already exists 603 file could not be opened 2000 no observations 2001 insufficient observations
error 0

** levelsof counts from Stata 15 on
levelsof g, matcell(n) matrow(v)
assert r(N) == 5 & r(r) == 2 & n[2, 1] == 3 & v[2, 1] == 2

** ds
label variable g "Group"
ds x, not
assert r(varlist) == "g s"
ds, has(varlabel group) insensitive
assert r(varlist) == "g"
ds, not(type 3)
assert r(varlist) == "x g"
ds, has(type numeric) alpha detail
*> Group
assert r(varlist) == "g x"

** macro functions about the data
label data "Five rows"
assert "`: data label'|`: char nosuch[a]'" == "Five rows|"
generate abcdefgh = 1
assert "`: permname abcdefghij, length(3)' `: permname x' `: permname y'" == "abcdefg1 x1 y"
label define k 1 "first"
assert "`: label k 1 3' `: label k maxlength' `: label nosuch maxlength' `: label k 2, strict'" == "fir 5 0 "

** macro functions about names
scalar a = 1
scalar b = "text"
assert "`: all numeric scalars' `: all string scalars'" == "a b"
assert "`: e(functions)'" == ""
regress x g
assert "`: e(functions)'" == "sample"
assert `: list sizeof c(alpha)' == 26

** dir lists files by name
save b
save a
local files : dir "." files "*.dta"
*> note: dir lists files by name
assert `"`files'"' == `""a.dta" "b.dta""'

** subinstr counts its changes
local text "a ab a"
local one : subinstr local text "a" "x", count(local n)
local all : subinstr local text "a" "x", all word count(global n)
assert "`one'|`n'|`all'|$n" == "x ab a|1|x ab x|2"

** dropping macros, scalars and matrices
global a 1
local b 2
macro drop _all
assert "$a`b'" == ""
scalar a = 1
scalar drop _all
assert "`: all scalars'" == ""
matrix A = 1
matrix B = 2
matrix drop A
assert "`: all matrices'" == "B"

** return clear outside a program empties r()
summarize x
return clear
assert "`: r(scalars)'" == ""

** mkmat names its rows
mkmat x in 2/3, matrix(A) obs
mkmat x in 2/3, matrix(B) rowprefix(p) roweq(g)
mkmat g in 4/5, matrix(C) rownames(s) nchar(2)
assert "`: rownames A'|`: rowfullnames B'|`: rownames C'" == "2 3|1:p1 2:p2|r1 c_"

** svmat names its variables
matrix A = (1, 2)
matrix colnames A = e:a y
svmat A, names(eqcol)
svmat A, names(matcol)
svmat int A, names(v)
confirm variable ea _y Aa Ay v1 v2, exact
*= v2 2 . . . .

** cross-products with weights
matrix accum A = x [aweight = g], means(M) deviations
assert r(N) == 4 & reldif(M[1, 1], 17 / 6) < 1e-12
assert reldif(A[1, 1], (55 - 17^2 / 6) / 1.5) < 1e-12 & reldif(A[2, 2], 4) < 1e-12
matrix accum A = x [fweight = g], noconstant
assert r(N) == 6 & A[1, 1] == 55 & colsof(A) == 1
matrix vecaccum v = x g [iweight = g]
assert v[1, 1] == 31 & v[1, 2] == 17

** matrix score of one equation
matrix b = (9, 2, 10, 5, 1)
matrix colnames b = u:x v:x v:2.g v:o.g v:_cons
matrix score a = b, equation(#2)
*= a 3 5 17 19 .
matrix score a = b in 1, replace
*= a 9 5 17 19 .

** ereturn post and repost
program post_twice, eclass
    ereturn post
    assert "`: e(matrices)'" == ""
    matrix b = (1, 2)
    ereturn post b, obs(5) dof(3)
    ereturn scalar k = 1
    ereturn local kind "mine"
    matrix c = (3, 4)
    generate used = x > 2 if x < .
    ereturn repost b = c, esample(used)
end
post_twice
assert e(N) == 5 & e(df_r) == 3 & e(k) == 1 & e(kind) == "mine" & _b[c2] == 4
generate a = e(sample)
*= a 0 0 1 1 0

** markout of a lag
generate t = _n
tsset t
mark used
markout used L.g x
*= used 0 1 1 1 0

** mark leaves out a weight of zero, unless told
mark a [aweight = x - 1]
*= a 0 1 1 1 0
mark b [iweight = x - 2], zeroweight
*= b 1 1 1 1 0

** syntax takes a switch twice, and passes on a second argument
local 0 ", on on n(1) n(2) no"
syntax [, on n(integer 5) no *]
assert "`on' `n' `no' `options'" == "on 1 no n(2)"

** the first and last timers, versions and line sizes
timer on 1
timer on 100
timer off 100
timer on 100
timer off 100
timer list
assert r(nt100) == 2 & r(nt1) == .
version 1
version
*> version 1.0
set linesize 40
set linesize 255
assert c(linesize) == 255

** a set generator outlasts a version
version 13
assert c(rng_current) == "kiss32"
set rng mt64
assert c(rng_current) == "mt64"
set rng default
version 14
assert c(rng_current) == "mt64"

** a text that a label lacks is missing
label define k 3 "b" 2 "b"
assert "b":k == 2 & missing("c":k)
*> the value label k has no "c"
*! has no "b"

** a subscript that is not whole is cut
generate a = x[_n - .5]
*= a . 1 2 3 4
generate b = x[_n + 2^40]
*= b . . . . .
assert x[0] == . & x[1] == 1 & s[6] == "" & s[5] == "c d"
