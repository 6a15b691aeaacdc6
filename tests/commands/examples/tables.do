** standard errors of a share and of a count
generate y = inlist(_n, 1, 3)
generate z = x - 2
collapse (sebinomial) a = y b = x (sepoisson) c = x e = z, by(g)
*= a .35355339 .27216553
*= b . .
*= c .8660254 1.3228757
*= e . .8660254

** a count of weights may have a fraction
collapse (count) x [iweight = g / 4]
*= x 1.5

** contract
contract g, cfreq(c) percent(p) cpercent(q) float
*= c 2 5
*= p 40 60
*= q 40 100
assert "`: type p'" == "float"

** duplicates where there are none
duplicates list x
*> (0 observations are duplicates)
label define k 2 "two"
label values g k
duplicates list g if _n > 2
*> | 3 two | | 4 two | | 5 two |
duplicates examples g
*> | 1 2 1 1 | | 2 3 3 two |

** append and merge carry notes over, unless told not to
notes: shared
preserve
notes: theirs
generate y = 1
notes y: about y
save other
restore, preserve
append using other
assert "`_dta[note0]' `_dta[note2]' `y[note1]'" == "2 theirs about y"
restore
merge 1:1 _n using other, nonotes
assert "`_dta[note0]'`y[note1]'" == "1"

** the old merge says which side has repeated keys
sort g
save other
keep in 2/3
merge g using other
*> variable g does not uniquely identify observations in the using data

** reshape does nothing twice
keep x g
generate i = _n
rename (x g) (v1 v2)
reshape long v, i(i) j(j)
reshape long
*> (already long)
reshape wide
reshape wide
*> (already wide)
*= v2 1 1 2 2 2

** the units of delta()
generate double t = _n * 7 * 86400000
foreach delta in "1 week" "7 days" "168 hours" "10080 minutes" "604800 seconds" {
    tsset t, clocktime delta(`delta')
    assert r(tdelta) == 604800000 & r(gaps) == 0 & r(unit) == "clock" & r(unit1) == "c"
}
generate day = _n * 14
tsset day, daily delta(1 week)
assert r(tdelta) == 7 & r(gaps) == 1 & r(unit) == "daily" & r(tmin) == 14 & r(tmax) == 70

** the balance of panels
generate t = _n
xtset g t
assert r(balanced) == "unbalanced" & r(imin) == 1 & r(imax) == 2 & r(unit1) == "."
drop in 5
xtset
assert r(balanced) == "weakly balanced"
by g: replace t = _n
xtset g t, delta(1)
assert r(balanced) == "strongly balanced"
xtset g
assert r(balanced) == "balanced"

** tables of nothing
tabulate x g if 0
*> no observations
assert r(N) == 0 & r(r) == 0 & r(c) == 0
tabulate x if 0
assert r(N) == 0 & r(r) == 0 & r(c) == .
tabi 0 0 \ 0 0
*> no observations
assert r(N) == 0 & r(c) == 0

** correlate states the sum of analytic weights
correlate x g [aweight = x]
*> (sum of wgt is 10)

** Sidak's adjustment counts the pairs
use "$study"
correlate y1 age
local p = 2 * ttail(298, abs(r(rho)) * sqrt(298 / (1 - r(rho)^2)))
capture log close
log using shown.txt, text
pwcorr y1 age male w, sig sidak
log close
import delimited shown.txt, clear delimiters("~") varnames(nonames)
count if strpos(v1, string(1 - (1 - `p')^6, "%6.4f"))
assert r(N) > 0

** assert with rc0 only reports
assert x < 3, rc0
*> 3 contradictions in 5 observations assertion is false

** describe reads another file
save other
clear
describe using other
assert r(N) == 5 & r(k) == 3 & _N == 0

** a wide table of means is broken up, unless told to wrap
set obs 12
replace g = 1
replace x = _n
tabulate g x, summarize(x) means wrap
*> 1 | 1 2 3 4 5 6 7 8 9 10 11 12 | 6.5
tabulate g x, summarize(x) means
*> 1 | 1 2 3 4 5 | 6.5

** tabstat saves each group
tabstat x, by(g) statistics(mean range cv) save nototal
assert r(name1) == "1" & r(name2) == "2" & r(Stat2)[1, 1] == 3.5 & r(Stat2)[2, 1] == 1
assert reldif(r(Stat1)[3, 1], sqrt(.5) / 1.5) < 1e-12

** assert counts rows, or groups, or nothing
scalar k = 1
assert k == 2, rc0
*> assertion is false
bysort g: assert _N == 2, rc0
*> 1 contradiction in 2 by-groups
capture noisily assert x < 3
*> 3 contradictions

** the directives of display
local a : display "a" _column(4) "b" _skip "c" _skip(2) _dup(2) "d" _char(65) _char(255) ,, "e" , "f" _quote
assert `"`a'"' == "a  b c  ddA" + uchar(255) + "e f" + char(34)
display "a{...}"
display "b" _continue
display "c"
*> abc

** reshape takes a place for j, and a list of its values
generate i = _n
rename (x g) (a1b a3b)
reshape long a@b, i(i) j(j 1-3)
*> a2b not found
keep if i == 2
*= ab 2 . 1
reshape wide
*= a3b 1

** reshape keeps the labels of j and of the long variable
keep in 1/2
keep x g
generate j = _n
label variable j "Turn"
label variable x "Size"
label values j turns
reshape wide x, i(g) j(j)
assert "`: variable label x2'" == "2 x"
reshape long
assert "`: variable label j' `: value label j' `: variable label x'" == "Turn turns Size"
