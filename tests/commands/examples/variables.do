** replace works row by row within the limits of the type
generate byte b = 1
replace b = b[_n-1] * 10 in 2/3
assert "`: type b'" == "byte"
replace b = b[_n-1] + 1 in 4/5
*= b 1 10 100 101 102
assert "`: type b'" == "int"
generate byte c = -126
replace c = c[_n-1] - 1 in 2/3, nopromote
*= c -126 -127 . -126 -126
generate byte e = 99
replace e = e[_n-1] + 1 in 2/3, nopromote
*= e 99 100 . 99 99
generate byte h = 3
replace h = h[_n-1] / 2 in 2/3, nopromote
*= h 3 1 0 3 3
generate str2 t = "a"
replace t = t[_n-1] + "b" in 2/3, nopromote
*= t a ab ab a a

** encode goes on from the highest code of a label
label define k 7 "b" .a "other"
encode s, generate(a) label(k)
*= a 8 7 7 . 9

** destring of percentages, and as floats
generate t = string(x * 12.5) + "%" if x < .
destring t, generate(a) percent
*= a .125 .25 .375 .5 .
destring t, generate(b) ignore("%") float
*= b 12.5 25 37.5 50 .
assert "`: type a' `: type b'" == "double float"
generate u = string(g)
destring u, replace percent float
*= u 1 1 2 2 2
assert "`: type u'" == "byte"

** tostring goes on after a string
tostring s g, replace
*> s already string; no replace
*= g 1 1 2 2 2
confirm string variable g

** recast between widths of strings
recast str9 s
assert "`: type s'" == "str9"
recast str1 s
*> s: 1 value would be changed; not changed
recast str1 s, force
*= s a b b "" c

** mvencode and mvdecode go on after a string
order s
mvencode s x, mv(9)
*> s: string variable ignored
*= x 1 2 3 4 9
mvdecode s x, mv(2/3)
*= x 1 . . 4 9

** rename stores what it changed
rename (x g s) (y g t), r
assert r(V) == 3 & r(n) == 2 & r(oldnames) == "x s" & r(newnames) == "y t"
rename (y g t) v#, addnumber
rename v# w(##), renumber(9)
unab names : _all
assert "`names'" == "w09 w10 w11"

** a label is cut to 80 characters
label variable x "`= 80 * "a"'"
assert "`: variable label x'" == 80 * "a"
label variable x "`= 81 * "b"'"
*> note: label truncated to 80 characters
assert "`: variable label x'" == 80 * "b"

** the limits of labelled values, and what label list stores
label define k -2147483647 "low" 2147483620 "high" .a "none"
label list k
assert r(min) == -2147483647 & r(max) == 2147483620 & r(hasemiss) == 1 & r(k) == 3
label define m 1 "a label of 21 letters"
label list m
assert r(hasemiss) == 0
label values g m
assert "`: format g'" == "%21.0g"
label values x m, nofix
assert "`: format x'" == "%10.0g"

** input passes over an empty row, and types a group of names
clear
input byte(a b) str3 c d
1 2 x 3.5

4, 5, y, .
end
*= b 2 5
*= d 3.5 .
assert "`: type a' `: type b' `: type c' `: type d'" == "byte byte str3 float"

** split with a limit
split s, generate(p) limit(1)
assert r(k_new) == 1 & r(varlist) == "p1"
*= p1 a b b "" c

** egen group cuts the parts of its labels
generate t = s + "xyz"
egen a = group(t), label(k, truncate(2))
assert "`: label k 1' `: label k 2'" == "ax bx"
label define m 1 "old"
egen b = group(g), label(m, replace) autotype
assert "`: label m 1' `: type b'" == "1 byte"

** egen seq and fill
egen a = seq(), from(3) to(2) block(2)
*= a 3 3 2 2 3
egen b = seq(), from(4) to(4)
*= b 4 4 4 4 4
egen c = seq(), from(100)
*= c 100 101 102 103 104
egen e = fill(1 5 2 6)
*= e 1 5 2 6 3

** egen cut is closed on the left, and labels each interval
egen a = cut(x), at(2 3 4) label
*= a . 0 1 . .
assert "`: label a 0' `: label a 1' `: label a 2'" == "2- 3- 2"
egen b = cut(x), at(1 4)
*= b 1 1 1 . .
egen c = cut(x), group(6)
*= c 1 2 4 5 .

** egen within groups
egen a = pc(x), by(g)
*= a 33.333333 66.666667 42.857143 57.142857 .
egen b = pc(x), prop
*= b .1 .2 .3 .4 .
egen c = std(g) in 2/3, mean(10) sd(2)
*= c . 8.5857864 11.414214 . .
egen e = pctile(x)
*= e 2.5 2.5 2.5 2.5 2.5
egen f = total(x) in 5, missing
egen h = total(x) in 4, missing
assert missing(f) & h[4] == 4

** egen across variables
generate y = 2
egen a = anymatch(g y x), values(1 3)
*= a 1 1 1 0 0
egen b = anycount(g y x) in 1/3, values(2)
*= b 1 2 2 0 0
egen c = anyvalue(x), values(2 4)
*= c . 2 . 4 .
egen e = rowpctile(x g)
*= e 1 1.5 2.5 3 2
egen f = ends(s), tail
*= f "" "" "" "" d

** xi shortens names, and gives a taken stem a letter
rename (g x) (groupnumber extent)
generate grouping = groupnumber
generate groupnumeral = groupnumber
xi i.groupnumber*i.grouping i.groupnumeral*extent
unab names : _I*
assert "`names'" == "_Igroupnumb_2 _Igrouping_2 _IgroXgro_2_2 _Igroupnume_2 _IgroXexten_2"
*= _IgroXexten_2 0 0 3 4 .
generate groupnumbers = groupnumber - 1
xi i.groupnumber i.groupnumbers, prefix(abcd)
unab names : abcd*
assert "`names'" == "abcdgroupnu_2 abcdgroupnua1"

** xi numbers levels that are not whole numbers from 1
generate h = g / 4
xi i.h
*> (_Ih_1 for h==.25 omitted)
*= _Ih_2 0 0 1 1 1

** quantiles
_pctile x, nquantiles(4)
assert r(r1) == 1.5 & r(r2) == 2.5 & r(r3) == 3.5 & r(r4) == .
_pctile x
assert r(r1) == 2.5 & r(r2) == .
_pctile x, nquantiles(1001)
assert r(r1000) == 4
pctile a = x, nquantiles(6) genp(p)
*= p 16.666667 33.333333 50 66.666667 83.333333
xtile b = x
*= b 1 1 2 2 .

** linear splines
mkspline a 2 = x, displayknots
*> knot1
*= a1 1 2 2.5 2.5 .
*= a2 0 0 .5 1.5 .
assert "`: variable label a1' `: variable label a2'" == "x: (.,2.5) x: (2.5,.)"
mkspline b 2 c 3 e = x, marginal
assert "`: variable label c'" == "x: (2,.)" & r(N_knots) == 2

** a cubic spline of two knots is the variable
mkspline a = x, cubic knots(1 3)
*= a1 1 2 3 4 .

** range and insobs
range a 1 2 2
*= a 1 2 . . .
range b 0 10 6
*= b 0 2 4 6 8 10
insobs 1, before(1)
insobs 1, after(7)
*= x . 1 2 3 4 . . .

** the area under two points
integ x g in 2/3, trapezoid
assert r(integral) == 2.5 & r(N_points) == 2

** the bytes that compress saves
generate strL t = s
generate long n = g
generate double h = g * 100
compress n
*> (15 bytes saved)
compress h
*> (30 bytes saved)
describe, short
assert r(width) == 8 + 8 + 3 + 8 + 1 + 2

** replace widens a type no further than it must
foreach case in "byte 100 byte" "byte -128 int" "int 32741 long" "int .5 float" "long .5 double" "float 2^127 double" {
    tokenize `case'
    generate `1' v = 1
    replace v = `2' in 1
    assert "`: type v'" == "`3'"
    drop v
}
