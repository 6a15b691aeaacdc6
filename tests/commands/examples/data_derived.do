** egen widens a type that cannot hold its codes
set obs 101
generate n = _n
egen byte a = group(n)
egen b = seq()
egen c = anyvalue(n), values(101)
egen byte e = max(n)
assert a == n & b == n & c[101] == 101 & e == . & "`: type a' `: type b' `: type c'" == "int int int"

** egen anycount counts beyond a byte
egen a = anycount(`= 101 * "g "'), values(1)
*= a 101 101 0 0 0

** egen keeps the old names of its functions
egen a = rsum(x g)
*= a 2 3 5 6 2
egen b = rlast(g x)
*= b 1 2 3 4 2
egen c = rowtotal(x), missing
*= c 1 2 3 4 .

** egen diff finds a difference in either direction
generate y = 2
egen a = diff(y x)
*= a 1 0 1 1 1

** egen group is titled by its variables while they fit a label
generate abcdefghijklmnopqrstuvwxyz012345 = g
generate bbcdefghijklmnopqrstuvwxyz012345 = g
generate seven77 = g
generate eight888 = g
egen k = group(a* b* seven77)
egen m = group(a* b* eight888)
assert strlen("`: variable label k'") == 80 & "`: variable label m'" == "see notes"

** egen group labels its codes under any name
egen a = group(g s), lname(k) truncate(1)
assert "`: value label a' `: label k 1'|`: label k 4'" == "k 1 a|2 c"
label define b 1 "old"
egen b = group(g), label
assert "`: label b 1'" == "1"

** egen seq wraps around in either direction
set obs 7
egen a = seq(), from(2) to(4)
*= a 2 3 4 2 3 4 2
egen b = seq(), from(5) to(1)
*= b 5 4 3 2 1 5 4
egen c = seq(), block(3)
*= c 1 1 1 2 2 2 3

** egen fill goes on with the shortest pattern
set obs 7
egen a = fill(10 7)
*= a 10 7 4 1 -2 -5 -8
egen b = fill(.1 .2 .3)
*= b .1 .2 .3 .4 .5 .6 .7
egen c = fill(1 1 2 3 3 4)
*= c 1 1 2 3 3 4 5

** egen cut rounds its values to the default type
generate double y = .7
egen a = cut(y), at(0 .7 .) icodes
set type double
egen b = cut(y), at(0 .7 .) icodes
assert a == 0 & b == 1

** egen counts positions within each group
gsort -g
egen c = max(_N)
egen e = max(x), by(g)
*! egen counts _n
egen a = total(_n), by(g)
*> egen counts _n
*= a 6 6 6 3 3
egen b = max(x[1]), by(g)
*= b 3 3 3 1 1

** egen ends and concat
replace s = "a- b -c" in 1
egen a = ends(s) in 1, punct(-) last
egen b = ends(s) in 1, punct(-) tail trim
egen c = ends(s) in 1, punct(-) tail
egen e = ends(s) in 1
assert a[1] + "|" + b[1] + "|" + c[1] + "|" + e[1] == "c|b -c| b -c|a-"
label define k 1 "first"
label values g k
egen str9 f = concat(g x) in 2/3, decode maxlength(2) punct(_) format(%3.1f)
*= f "" fi_2.0 2.0_3.0 "" ""
assert "`: type f'" == "str9"

** egen mode chooses among several
generate y = real(word("3 1 2 9 9", _n))
egen a = mode(y) in 1/3, nummode(3)
egen b = mode(y) in 1/3, maxmode
egen c = mode(y) in 1/3, minmode
egen e = mode(y) in 1/3, nummode(2)
assert a[1] == 3 & b[1] == 3 & c[1] == 1 & e[1] == 2
egen f = mode(y), by(g)
*= f . . 9 9 9
*> f is missing where y has several modes
egen h = mode(y)
*! several modes

** egen rank in each of its kinds
egen a = rank(g), field
*= a 4 4 1 1 1
egen b = rank(g), track
*= b 1 1 3 3 3
egen c = rank(g), unique
*= c 1 2 3 4 5
egen e = rank(x), by(g)
assert "`: variable label e'" == "Rank of x by g"

** egen std has mean 0 and deviation 1 unless told
egen a = std(x) in 1/3
*= a -1 0 1 . .

** xtile cuts at the values of a variable
generate c = real(word("3 . 1 . .", _n))
xtile a = x, cutpoints(c)
*= a 1 2 2 3 .
xtile b = cond(x == 4, .a, x), nquantiles(3)
*= b 1 2 3 . .

** pctile fills one row fewer than it has groups
pctile a = x, genp(p)
*= a 2.5 . . . .
*= p 50 . . . .

** xi takes whole numbers below 2^31 as their own codes
generate double a = cond(g == 1, 0, 2^31 - 1)
generate double b = cond(g == 1, 0, 2^31)
generate c = g - 2
generate e = g + .5
xi i.a i.b i.c i.e
*> i.a _Ia_0-2147483647 (naturally coded; _Ia_0 omitted)
*> i.b _Ib_1-2 (_Ib_1 for b==0 omitted)
*> i.c _Ic_1-2 (_Ic_1 for c==-1 omitted)
*> i.e _Ie_1-2 (_Ie_1 for e==1.5 omitted)

** xi omits the level that a characteristic names
char _dta[omit] prevalent
char x[omit] 3
char s[omit] nowhere
xi i.x i.g i.s
*> _Ix_1-4 (naturally coded; _Ix_3 omitted)
*> _Ig_2 omitted
*> _Is_2 for s==b omitted

** xi drops only the indicators of its own prefix
xi i.g, prefix(A)
xi i.g, prefix(z)
xi i.g
xi i.s
unab names : _all
assert "`names'" == "x g s Ag_2 zg_2 _Is_2 _Is_3"
xi: count
assert "`_dta[__xi__Vars__To__Drop__]'" == "Ag_2 zg_2"

** xi leaves no trace once its indicators are gone
xi i.g
xi: count
assert "`_dta[__xi__Vars__To__Drop__]'" == ""

** xi multiplies an indicator by a slope, which is missing where either is
replace g = . in 1
replace x = -x
xi i.g|x
unab names : _I*
*= _IgXx_2 . 0 -3 -4 .
assert string(_IgXx_2[2], "%21x") == "+0.0000000000000X-3ff"

** xi shares the width of a title between two names
rename (g x) (groupnumber measurement)
generate a = groupnumber
xi i.groupnumber i.groupnumber*measurement i.a*measurement i.groupnumber*a
*> i.grou~r*meas~t
*> i.a*measurement
*> i.groupnumber*a
rename (groupnumber measurement) (groupnumbering measurements)
xi i.groupnumbering*i.measurements i.a|measurements i.groupnumbering|a
*> i.groupnumber~g _I
*> i.gro~g*i.mea~s
*> i.a|measureme~s
*> i.groupnumb~g|a

** linear splines at percentiles and at equal distances
replace x = 10 in 4
mkspline a 3 = x
assert r(knots)[1, 1] == 4 & r(knots)[1, 2] == 7
mkspline b 2 = x, pctile
assert r(knots)[1, 1] == 2.5
mkspline c 1 e 1.5 f 3 h = x
assert "`: variable label e' `: variable label f' `: variable label h'" == "x: (1,1.5) x: (1.5,3) x: (3,.)"

** a cubic spline has five knots unless told, and they may lie close together
set obs 200
replace x = _n
mkspline a = x, cubic
assert r(N_knots) == 5
mkspline b = x, cubic knots(1 1.5 2)
assert r(N_knots) == 3

** egen across one variable, and across strings
egen a = rowfirst(x)
*= a 1 2 3 4 .
egen b = rownonmiss(x s), strok
*= b 2 2 2 1 1
egen c = count (x)
*= c 4 4 4 4 4

** egen seq with a block longer than any data
egen a = seq(), block(99999999999999999999)
*= a 1 1 1 1 1

** egen mode has no value beyond the last mode
egen a = mode(g) in 1/4, nummode(3)
assert a == .

** xi numbers levels above 2^31 from 1
generate double a = g * 2^32
xi i.a, prefix(A)
*= Aa_2 0 0 1 1 1

** xi keeps a variable whose prefix was not noted
char _dta[__xi__Vars__To__Drop__] x
xi i.g
confirm variable x _Ig_2

** xi gives up when every stem is taken
foreach ending in _ `c(alpha)' {
    generate _Ig`ending'1 = 0
}
capture xi i.g
assert _rc == 110
