** collapse gives each statistic its type
generate byte b = g
generate long l = g
generate float f = g
collapse (mean) mb = b ml = l mf = f mx = x (min) nb = b (max) xl = l (count) c = b (sum) t = b (p25) p = x
foreach name of varlist _all {
    local types `types' `: type `name''
}
assert "`types'" == "float double float double byte long long double double"
*= p 1.5

** a count of weights that is too large for a long is a double
collapse (count) x [fweight = 2^30]
assert x == 2^32 & "`: type x'" == "double"

** collapse picks the first and the last value of each group
replace x = . in 1
replace g = 3 in 5
collapse (first) a = x (firstnm) b = x (last) c = s (lastnm) d = s e = x, by(g)
*= a . 3 .
*= b 2 3 .
*= c b "" "c d"
*= d b b "c d"
*= e 2 4 .

** collapse takes a lag under a new name
generate t = _n
tsset t
collapse (sum) lagged = L.x, by(g)
*= lagged 1 9

** contract lists every combination in order
generate h = mod(_n, 3)
generate k = _n > 1
contract g h k, zero percent(p)
*= g 1 1 1 1 1 1 2 2 2 2 2 2
*= h 0 0 1 1 2 2 0 0 1 1 2 2
*= k 0 1 0 1 0 1 0 1 0 1 0 1
*= _freq 0 0 1 0 0 1 0 1 0 1 0 1
assert p == 20 * _freq & "`: type p' `: format p'" == "double %8.2f"

** cumul of unsorted values with ties
generate y = mod(2 * _n, 3)
cumul y, generate(a)
*= a .8 .4 .2 1 .6
cumul y [fweight = g], generate(b) freq equal
*= b 8 5 2 8 5

** integ adds up trapezoids
generate t = _n^2
generate y = 7 - x^2
integ y t, trapezoid
*> number of points = 4 integral = -22.5

** range runs between any two numbers
range a 3 -5
*= a 3 1 -1 -3 -5
*! observations
range b 2 5 4
*= b 2 3 4 5 .
*! observations
range c 1 2 5
*! observations

** insobs opens a gap at any row
insobs 2, before(3)
*> (2 observations added)
*= x 1 2 . . 3 4 .
insobs 1, after(0)
insobs 1
*= g . 1 1 . . 2 2 2 .

** duplicates counts, tags and lists copies
duplicates report s
assert r(unique_value) == 4 & r(N) == 5
duplicates tag g in 2/5, generate(t)
*= t . 0 2 2 2
duplicates list s
*> | 2 b | | 3 b |
*! | 1 a |
duplicates examples s
*> | 2 2 b |
*! 1 1 a
duplicates list g in 1/4
*> | 1 1 1 | | 1 2 1 | | 2 3 2 | | 2 4 2 |
duplicates drop g in 2/5, force
assert r(N_drop) == 2 & r(N) == 4
*= x 1 2 3

** isid sorts only when asked, and says so only if it had to
generate n = -_n
isid n
*= n -1 -2 -3 -4 -5
isid n, sort
*> (data now sorted by n)
isid n, sort
*! sorted

** input fills new variables from the top, and appends without names
input a
7
8
end
*= a 7 8 . . .
input
5 3 e 9
end
*= a 7 8 . . . 9

** gsort numbers its groups, and is flagged as sorted up to the first minus
gsort -x, mfirst generate(k)
*= x . 4 3 2 1
*= k 1 2 3 4 5
gsort g -x k
*= x 2 1 4 3 .
assert "`: sortedby'" == "g"
gsort +g x
assert "`: sortedby'" == "g x"

** sort in a range moves no other row
gsort -x
sort x in 2/4
*= x 4 1 2 3 .

** expand rounds each count, and says which it ignored
generate double k = real(word("2.5 2.49 0 -.5 .", _n))
expand k, generate(copy)
*> (1 negative count ignored; observation not deleted) (1 zero count ignored; observation not deleted)
*> (1 missing count ignored; observation not deleted) (3 observations created)
*= x 1 2 3 4 . 1 1 2
*= copy 0 0 0 0 0 1 1 1

** expand keeps the order flag only if it adds nothing
sort x
expand 1
assert "`: sortedby'" == "x"
*! ignored
expand 2 in 5
assert "`: sortedby'" == ""

** set obs may name the present number
set obs 5
assert _N == 5

** a sample rounds its size to the nearest row, and a half up
foreach case in "0 0" "9.9 0" "10 1" "49.9 2" "50 3" "99.9 5" "100 5" {
    tokenize `case'
    preserve
    sample `1'
    assert _N == `2'
    restore
}
set obs 300
sample 99.5
assert _N == 299
sample 101, count
assert _N == 101

** a sample of all the rows draws nothing
set seed 1
scalar first = runiform()
set seed 1
sample 100
sample 5, count
sample 6, count
scalar next = runiform()
assert next == first
*= x 1 2 3 4 .

** bsample sizes each stratum from its own count
bsample _N - 1, strata(g)
*= g 1 2 2
bsample 1
assert _N == 1

** bsample may draw from a stratum of one row
bsample in 2/5, strata(g)
*= g 1 2 2 2

** bsample numbers clusters from 1
bsample, cluster(g) idcluster(k)
summarize k
assert r(min) == 1 & r(max) == 2

** merge with update tells a filled value from a conflict
generate n = _n
generate y = real(word("1 . 5 2 .", _n))
generate z = real(word("1 . . 1 .", _n))
keep n y z
preserve
replace y = real(word("1 7 3 9 .", _n))
replace z = real(word(". 4 8 1 .", _n))
save other
restore, preserve
merge 1:1 n using other, update
*= _merge 3 4 5 5 3
*= y 1 7 5 2 .
*= z 1 4 8 1 .
restore
order z
merge 1:1 n using other, update replace keep(match_update 5)
*= y 7 3 9

** merge is flagged as sorted only if 1:1 and with no rows of the file's own
generate n = _n
save other
merge 1:1 n using other, nogenerate
assert "`: sortedby'" == "n"
merge m:1 n using other, nogenerate
assert "`: sortedby'" == ""
drop in 5
merge 1:1 n using other, nogenerate
assert "`: sortedby'" == ""

** the old merge drops the file's own rows on request
generate n = _n
sort n
save other
keep in 2/3
replace n = 9 in 2
merge n using other, nokeep
*= n 2 9
*= _merge 3 1

** the old merge asks for unique keys only on the side that is named
preserve
collapse x, by(g)
save other
restore
merge g using other, sort uniqusing
*> does not uniquely identify observations in the master data
*= _merge 3 3 3 3 3

** append widens a string only for a wider one, and numbers its files
save narrow
replace s = "longer" in 1
save wide
use narrow
append using wide narrow, generate(source)
*> variable s was str3, now str6
*! str6, now
assert source == floor((_n - 1) / 5) & "`: type s'" == "str6"

** append numbers the file's notes after the master's
notes: theirs
notes: also theirs
save other
notes drop _dta
append using other
assert "`_dta[note1]'|`_dta[note2]'" == "theirs|also theirs"
notes drop _dta in 1
append using other
assert "`_dta[note0]' `_dta[note3]'" == "3 theirs"

** reshape long puts each stub where its last variable was
generate n = _n
rename (x g) (a1 b1)
generate a0 = 0
order a0 b1 s a1 n
reshape long a b c, i(n) j(j)
unab names : _all
assert "`names'" == "n j b s a c"
keep in 1/4
*= j 0 1 0 1
*= b . 1 . 1
*= c . . . .

** reshape remembers that j is text
keep in 1/2
keep x g s
reshape wide x, i(g) j(s, string)
*= xb 2
reshape long
*= s a b

** reshape gives the labels of j to no other j
keep in 1/2
keep x g
generate m = _n
label variable m "Turn"
reshape wide x, i(g) j(m)
foreach j in a z {
    preserve
    reshape long x, i(g) j(`j')
    assert "`: variable label `j''" == ""
    restore
}

** reshape long takes the format of the last wide variable, and the widest type
generate n = _n
generate byte v1 = 1
generate long v2 = 2
generate byte v3 = 3
format v3 %4.1f
reshape long v, i(n) j(j)
assert "`: type v' `: format v'" == "long %4.1f"

** reshape wide takes a j of zero, and a long name keeps its label
keep in 1/2
generate j = _n - 1
rename (x s) (abcdefghijklmnopqrstu1 abcdefghijklmnopqrstv2)
label variable abcdefghijklmnopqrstu1 "First"
label variable abcdefghijklmnopqrstv2 "Second"
reshape wide abc*, i(g) j(j)
*= abcdefghijklmnopqrstu10 1
assert "`_dta[__XijVarLababcdefghijklmnopqrstu]'" == "First"

** tsset takes each unit from the format
generate t = _n
foreach unit in daily weekly monthly quarterly halfyearly yearly {
    tsset t, `unit'
    assert r(unit) == "`unit'" & r(unit1) == substr("`unit'", 1, 1) & "`: format t'" == "%t" + r(unit1)
}
tsset t, daily
assert "`: format t'" == "%td"
tsset t, format(%9.0g)
assert r(unit1) == "." & "`r(unit)'" == "" & r(tsfmt) == "%9.0g" & "`: format t'" == "%9.0g"

** tsset stores whether there are gaps, not how many
generate t = _n^2
tsset t
assert r(gaps) == 1
generate double u = _n * (2^53 - 1) * (_n == 1)
keep in 1/2
tsset u, delta(2^53 - 1)
assert r(gaps) == 0

** panels are balanced only if all have the size of the first
replace g = real(word("3 1 1 2 2", _n))
xtset g
assert r(balanced) == "unbalanced" & r(imin) == 1 & r(imax) == 3
replace g = _n
xtset g
assert r(balanced) == "balanced" & r(imax) == 5
replace g = 1
xtset g
assert r(balanced) == "balanced"

** xtset leaves out the rows that lack a panel or a time
replace g = . in 1
xtset g x
assert r(tmin) == 2 & r(tmax) == 4 & r(imax) == 2

** duplicates list passes its options on
label define k 1 "one"
label values g k
duplicates list g in 1/2, nolabel
*> | 1 1 | | 2 1 |

** merge takes a key with a capital, and its table of updates may have no conflict
generate ID = _n
keep ID x
save other
keep in 2/3
replace x = . in 1
merge 1:1 ID using other, update
*> missing updated 1 (_merge==4) nonmissing conflict 0 (_merge==5)
*= x 2 3 1 4 .
drop _merge
merge m:1 ID using other
*= _merge 3 3 3 3 3

** panels of one size are strongly balanced only if their times are the same
drop in 5
generate t = 5 - _n
xtset g t
assert r(balanced) == "weakly balanced"
replace g = 1
xtset g t
assert r(balanced) == "strongly balanced"
replace g = 0 in 1
xtset g t
assert r(imin) == 0

** append keeps the master's wider string, and takes the file's labels unless told
label define k 1 "one"
label values g k
save other
label drop k
recast str9 s
append using other, nolabel
assert "`: type s' `: label k 1'" == "str9 1"
append using other
assert "`: label k 1'" == "one"
