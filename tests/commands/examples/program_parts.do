** lists are equal only if they hold the same words
local a b
local b a
assert "`: list a == b'`: list b == a'`: list a === b'`: list b === a'" == "0000"

** ds tells strings from numbers, and one width from another
ds, has(type string)
assert r(varlist) == "s"
ds, has(type 2)
assert "`r(varlist)'" == ""
rename x abcdefghijklm
ds
*> abcdefghij~m

** a variable in capitals has characteristics of its own
generate A = 1
char _dta[k] data
char A[k] own
assert "`: char A[k]'|`: char B[k]'" == "own|"

** all lists scalars of either kind, and only scalars have kinds
scalar a = 1
scalar b = "text"
assert "`: all scalars'" == "b a"

** dir has no note on the order of one file
save a
local files : dir "." files "*.dta"
*! note: dir

** a macro writes whole numbers in full below 1e15
local a = 1e15 - 1
assert "`a'" == "999999999999999"

** macro drop takes each name, in capitals too
global A 1
global B 2
macro drop A
assert "$A|$B" == "|2"

** tokenize empties every argument after its last
tokenize a b c d
tokenize a
assert "`1'|`2'|`3'|`4'" == "a|||"

** dropping and renaming matrices leaves the others
matrix a = 1
matrix b = 2
matrix c = 3
matrix drop b
matrix rename c A
assert "`: all matrices'" == "A a"

** the last name of a matrix serves for the rest
matrix A = (1, 2, 3, 4)
matrix colnames A = a b
assert "`: colnames A'" == "a b b b"

** matlist has 12 characters for a row's name
matrix A = 1
matlist A
*> | c1 -------------+-

** svmat adds no rows to data that are long enough
matrix A = J(5, 1, 1)
svmat A
*! reset

** svmat makes nothing if one name is taken
matrix A = (1, 2)
generate A2 = 0
capture svmat A
assert _rc == 110
ds
assert r(varlist) == "x g s A2"

** vecaccum without a constant
generate z = 1
matrix vecaccum v = x g z g, noconstant
assert colsof(v) == 3 & v[1, 1] == 17 & v[1, 2] == 10 & "`: rownames v'" == "x"

** mkmat cuts the names of rows to 32 characters
replace s = "abcdefghijklmnopqrstuvwxyzabcdefgh"
mkmat x in 1, matrix(A) rownames(s)
assert "`: rownames A'" == "abcdefghijklmnopqrstuvwxyzabcdef"

** names have up to 32 characters, and a local's may start with a digit
confirm names abcdefghijklmnopqrstuvwxyzabcdef
local 0 1a
syntax namelist(local)
assert "`namelist'" == "1a"

** a numlist may be in order and as long as its limit
numlist "1 2 3", ascending max(3)
assert r(numlist) == "1 2 3"

** a string of one character is a str#
generate t = "a"
local 0 t
syntax varlist(str#)
assert "`varlist'" == "t"

** posting and reposting move the matrices, and keep the sample
program poster, eclass
    matrix b = (1, 2)
    matrix V = I(2)
    matrix rownames V = c1 c2
    generate used = 1
    ereturn post b V, esample(used)
    assert "`: all matrices'" == ""
    matrix c = (3, 4)
    matrix W = 2 * I(2)
    ereturn repost b = c V = W
end
poster
assert "`: all matrices'|`: e(functions)'" == "|sample" & _b[c2] == 4 & e(V)[2, 2] == 2

** postfile says that there was nothing to replace
postfile h a using one, replace
*> one.dta not found
postfile k a using two
*! not found

** importance weights may be negative, and analytic ones fractions
mark a [iweight = x - 2]
*= a 1 0 1 1 0
mark b [aweight = x / 4]
*= b 1 1 1 1 0

** syntax empties the weight, and gives a slashed clause as it is
local weight old
local 0 x if s == "a"
syntax varlist [fweight] [if]
assert `"`weight'|`if'"' == `"|if s == "a""'
local 0 `"= "a""'
syntax =/exp
assert `"`exp'"' == `""a""'

** syntax makes a variable only if told to generate it
local 0 a
syntax newvarname
capture confirm variable a
assert _rc == 111
syntax newvarname(generate)
*= a . . . . .

** syntax reads the kinds of options
local 0 , noa on r(.) n(-1.0) k(.)
syntax , on [noa r(real 1) n(real 1) k(integer 1)]
assert "`a'|`on'|`r'|`n'|`k'" == "noa|on|.|-1|."

** piece does not break at a hyphen, and subinstr may change nothing
assert "`: piece 1 8 of "ab cd-efgh"'" == "ab"
local text abc
local same : subinstr local text "" "x", count(local n)
assert "`same'|`n'" == "abc|0"

** version admits the release in use
version `c(stata_version)'

** assert takes a negative value for true
assert -1
assert -x
assert x if 0

** assert judges a constant once, and anything else by row
scalar k = 1
assert k == 2, rc0
*! contradiction
matrix M = 1
assert M[1, 1] == 2, rc0
*! contradiction
assert sum(1) < 3, rc0
*> 3 contradictions in 5
assert runiform() > 1, rc0
*> 5 contradictions in 5
generate long_name = 1
scalar long_n = 1
assert long_n == 2, rc0
*> 5 contradictions in 5

** several variables leave the results of the last
summarize x g
assert r(N) == 5
centile x g
assert r(N) == 5
ci means x g
assert r(N) == 5 & r(mean) == 1.6 & r(citype) == "normal"

** correlate stores the first two variables
generate z = x^2
correlate x g z, covariance
*! sum of wgt
*! Mean
assert reldif(r(cov_12), 2 / 3) + reldif(r(Var_1), 5 / 3) + reldif(r(Var_2), 1 / 3) < 1e-12
correlate x, means
*> Mean
assert r(rho) == 1

** pwcorr stores the first two variables, and adjusts for every pair
generate z = -x^2
generate u = cond(_n == 2, 1, 0)
pwcorr x g
assert reldif(r(rho), sqrt(.8)) < 1e-12 & r(N) == 4
pwcorr g x z u, sig
assert r(N) == 4
matrix p = r(sig)
pwcorr g x z u, sig bonferroni
assert reldif(r(sig)[2, 1], 6 * p[2, 1]) < 1e-12 & r(sig)[4, 1] == 1
pwcorr g x z u, sig sidak
assert reldif(r(sig)[2, 1], 1 - (1 - p[2, 1])^6) < 1e-12
pwcorr x
assert r(N) == 4

** pwcorr takes a level from 1 up as a percentage
* The p-value is 1 - sqrt(.8), or .10557.
pwcorr x g, star(10.6)
*> 0.8944*
pwcorr x g, star(10.5)
*! 0.8944*
pwcorr x g, star(.11)
*> 0.8944*
pwcorr x g, star(1)
*! 0.8944*
pwcorr x g, star(2)
*! 0.8944*

** describe, short lists no variable
describe, short
*! double

** the commas and styles of display
local a : display "a",,"b","c" _skip(-3) _asis "{bf:d}"
assert "`a'" == "ab c{bf:d}"
display _asis as result "{bf:a}" as text "{bf:b}" in smcl "{bf:c}"
*> {bf:a}{bf:b}c

** summarize names levels by their labels, cut to 11 characters
label define k 1 "abcdefghijk" 2 "abcdefghijkl"
label values g k
summarize i.g
*> abcdefghijk |
*> abcdefghi.. |
summarize i.g, nofvlabel
*! abc

** summarize sets a factor apart with blank rows
summarize x i.g x
*> 4 | g |
*> 0 1 | x |
summarize x i.g x, vsquish
*> 4 g |
*> 0 1 x |
summarize x x i.g
*> 1 4 x |
summarize i.g
*> - g |

** typed samples may have one value, or no spread
cii means 1 2 0
assert r(N) == 1
cii means 4 2 .5
assert r(se) == .25
cii proportions 10 0, wilson
assert r(proportion) == 0 & r(citype) == "wilson"

** ranksum stores the first group first
generate z = _n
ranksum z, by(g)
assert r(N_1) == 2 & r(N_2) == 3 & r(sum_obs) == 3 & r(sum_exp) == 6 & r(group1) == 1
assert "`: r(macros)'" == ""
replace z = inlist(_n, 1, 3)
ranksum z, by(g)
assert r(p_exact) == 1

** ranksum offers an exact p-value up to 1,000 rows
clear
set obs 1001
generate z = _n
generate g = _n > 1
ranksum z in 1/1000, by(g)
*> exact
ranksum z in 1/1000, by(g) exact
assert reldif(r(p_l_exact), .001) < 1e-9
ranksum z, by(g)
*! exact
capture ranksum z, by(g) exact
assert _rc == 198

** ttest reverses the names with the samples, and cuts them to 16 characters
ttest x, by(g) reverse
*> diff = mean(2) - mean(1)
assert "`: r(scalars)'" == "level sd sd_2 sd_1 se p_u p_l p t df_t mu_2 N_2 mu_1 N_1"
rename (x g) (abcdefghijklmnop abcdefghijklmnopq)
ttest abcdefghijklmnop == abcdefghijklmnopq
*> mean(abcdefghijklmnop - abcdefghijklmn~q)
ttest abcdefghijklmnop == abcdefghijklmnopq, unpaired
*> mean(abcdefghijklmnop) - mean(abcdefghijklmn~q)

** list cuts names to 5 at the least, and may draw no line
rename g abcdef
list abcdef, compress
*> abc~f
list abcdef, separator(0) noobs
*> | 1 | | 1 | | 2 | | 2 | | 2 | +

** syntax fills in every variable unless told not to
local 0
syntax [varlist(default=varlist)]
assert "`varlist'" == "x g s"

** subinstr takes words without quotes
local text abc
assert "`: subinstr local text a z'" == "zbc"

** summarize leaves out the rows in which a factor is missing, and cuts no short level
summarize i.x
*! ..
assert r(N) == 4 & r(mean) == .25

** ci draws a line after five variables
ci means g g g g g x
*> --- x |

** list numbers the rows within each of many groups
bysort x: list g
*> x = 3 +---+ | g | |---| 1. | 2 |
