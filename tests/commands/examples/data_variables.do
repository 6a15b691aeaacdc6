** set type chooses the type of new variables
set type double
generate a = .1
set type float
generate b = .1
assert "`: type a' `: type b'" == "double float"

** generate counts the rows left out and the missing results
generate a = x if _n != 2
*> (2 missing values generated)
replace a = cond(_n == 1, ., 7) in 1/4
*> (4 real changes made, 1 to missing)

** encode starts at 1 whatever lies below, and takes the lowest code of a text
label define k -5 "a" -3 "b" -2 "b"
encode s, generate(a) label(k)
*= a -5 -3 -3 . 1

** destring and tostring say what they did not do
destring x, replace
*> x already numeric; no replace
destring x, generate(a)
*> x already numeric; no generate
destring s, generate(z)
*> no generate
tostring s, generate(a)
*> s already string; no generate
tostring s, generate(z)
*> s already string; no generate
generate f = x / 10
tostring f g, generate(a z)
*> f cannot be converted reversibly; no generate z generated as str1
tostring g, generate(b)
*> b generated as str1
tostring f, replace force
*> f was float now str11 f was forced to string; some loss of information

** tostring refuses a text that reads back too high or too low
generate double up = 2 / 3
generate double down = 1 / 3
tostring up down, replace
*> up cannot be converted reversibly; no replace down cannot be converted reversibly; no replace

** destring puts a new variable after its source, and leaves whole numbers whole
generate t = string(g * 1000)
generate u = string(g * 100000)
order t u
destring t u, generate(a z) float
unab names : _all
assert "`names' `: type a' `: type z'" == "t a u z x g s int long"

** decode with a length
label define k 1 "first" 2 "second"
label values g k
decode g in 2/3, generate(a) maxlength(3)
*= a "" fir sec "" ""

** order and move
generate a10 = 1
generate a9 = 1
order a9 a10, alphabetic after(x)
unab names : _all
assert "`names'" == "x a10 a9 g s"
order a10 a9, sequential before(s)
unab names : _all
assert "`names'" == "x g a9 a10 s"
order x, after(g)
order a9, last
unab names : _all
assert "`names'" == "g x a10 s a9"
move g s
unab names : _all
assert "`names'" == "x a10 s g a9"
generate b = 1, after(a10)
generate c = 1, before(x)
unab names : _all
assert "`names'" == "c x a10 b s g a9"

** aorder compares every number in a name as a number
generate a2b10 = 1
generate a2b9 = 1
generate a10b1 = 1
aorder
unab names : _all
assert "`names'" == "a2b9 a2b10 a10b1 g s x"

** label define adds, modifies and replaces
label define k 1 "a" 2 "b" 3 "c"
label define k 2 "" 3 "C", modify
label define k 1 "A" 4 "d", add modify
label list k
*> k: 1 A 3 C 4 d
label define k 5 "e", replace
label copy k m
label define k 6 "f", add
label list m k
*> m: 5 e k: 5 e 6 f
label copy m k, replace
label list k
assert r(k) == 1

** a format is widened to the longest label, up to 244
label values g k
format g %-9.2fc
label define k 1 "ten letter", nofix
assert "`: format g'" == "%-9.2fc"
label define k 2 "two", add
assert "`: format g'" == "%-10.2fc"
label define k 3 "`= 300 * "a"'", add
assert "`: format g'" == "%-244.2fc"
format x %03.0f
label define m 1 "one"
label values x m
assert "`: format x'" == "%03.0f"

** label values without a name takes the label off
label values x g k
label values x
label values g .
assert "`: value label x'`: value label g'" == ""

** numlabel can be run twice, unless forced
label define k 1 "a" 2 "b"
numlabel, add
numlabel k, add
assert "`: label k 2'" == "2. b"
numlabel k, add force
assert "`: label k 2'" == "2. 2. b"
numlabel k, remove
label define k 3 "c", add
numlabel k, remove
assert "`: label k 2'" == "2. b"
numlabel k, remove force
assert "`: label k 2' `: label k 3'" == "b c"

** a label of 80 characters needs no remark
label data "`= 80 * "a"'"
label variable x "short"
*! truncated

** mvencode gives each code its number
replace x = .a in 1
replace x = .b in 2
replace x = .c in 3
mvencode x, mv(.b = 98 \ .a = 97 \ else = 999)
*> x: 4 missing values recoded
*= x 97 98 999 4 999

** mvencode and mvdecode keep to the chosen rows
replace x = . in 1
mvencode x in 1/3, mv(4)
*= x 4 2 3 4 .
mvdecode x in 2/5, mv(4 = .a \ .a 2 = .)
*= x 4 . 3 . .
*> x: 2 missing values generated

** mvdecode rounds its number only for a float
generate float f = 99.9
generate double d = cond(_n == 1, 99.9, float(99.9))
generate long l = 2^24 + (_n == 1)
mvdecode f d l, mv(99.9 16777217)
assert f == . & missing(d) == (_n == 1) & missing(l) == (_n == 1)

** notes are listed, dropped, replaced and renumbered by number
notes x: one
notes x: two
notes x: three
notes x: four
notes g: other
notes: whole
notes list x in 2/3
*> x: 2. two 3. three
*! four
*! whole
notes drop x in 2
*> (1 note dropped)
notes replace x in 3: new
*> (note 3 for x replaced)
notes renumber x
assert "`x[note0]' `x[note1]' `x[note2]' `x[note3]'|`x[note4]'" == "3 one new four|"
notes drop x g
*> (4 notes dropped)
assert "`_dta[note1]'`x[note0]'" == "whole"
notes drop _all
*> (1 note dropped)

** characteristics are listed and moved
char x[a] first
char x[b] second
char g[b] old
char g[c] third
char list x[b]
*> x[b]: second
*! first
char list x
*> first
*! third
char rename x g
assert "`g[a]' `g[b]' `g[c]'|`x[a]'" == "first second third|"

** recode gives each value to the first rule that fits it
recode x (1 2 = 5) (2/3 1 = 6) (missing = min) (else = max), generate(a)
*= a 5 5 6 4 1
*> (4 differences between x and a)
recode x (2 2/3 = copy) (nonmissing = 0), prefix(p)
*= px 0 2 3 0 .
recode x (min = 0) (max = 9) in 2/3, generate(b) copyrest
*= b 1 0 9 4 .
recode x 1=7 "seven" 2/3=8 "eight" if g == 1, into(c)
*= c 7 8 . . .
assert "`: label c 7' `: label c 8'" == "seven eight"
recode (x g) (1 = 3 three), generate(e f)
assert "`: value label f' `: label e 3'" == "e three"

** recode rounds the ends of a rule only for a float
generate float f = cond(_n == 1, 7.3, .a)
generate double d = cond(_n == 1, 7.3, float(7.3))
generate long l = 2^24 + (_n == 1)
recode f d l (7.3 16777217 = 0) (.a = 1)
*= f 0 1 1 1 1
assert (d == 0) == (_n == 1) & (l == 0) == (_n == 1)
recode f (-1e39/0 = 5)
*= f 5 1 1 1 1

** rename pairs patterns with variables
rename (x g s) (a01 a2 b3)
rename (a# b#) (c# d(###))
unab names : _all
assert "`names'" == "c01 c2 d003"
rename c(##) e=
rename (c* d*) z*
rename z? q.
unab names : _all
assert "`names'" == "ec01 q z003"

** rename numbers variables in the order of their names
rename (x g s) (v10 v9 v3)
rename v# w#, renumber sort
unab names : _all
assert "`names'" == "w3 w2 w1"
rename w* u#_*, addnumber(0)
unab names : _all
assert "`names'" == "u0_3 u1_2 u2_1"
rename (u0_3 - u2_1)(ab_cd b c)
rename ab_cd, proper
confirm variable Ab_Cd b c

** split at several separators
replace s = " a,b;;c," in 1
split s in 1/2, parse(, ;) generate(p)
assert r(k_new) == 4 & r(nvars) == "4"
*= p1 a b "" "" ""
*= p3 "" "" "" "" ""
*= p4 c "" "" "" ""
split s in 1, parse(,) generate(q) notrim limit(5)
assert q1[1] == " a" & r(varlist) == "q1 q2"

** compress shares the text of equal strLs
clear
set obs 3
generate strL t = cond(_n == 1, "", "abc")
compress
*> t was strL now str3 (98 bytes saved)

** compress keeps a strL that is smaller than its fixed width
clear
set obs 3
generate strL even = cond(_n == 1, 52 * "a", "")
generate strL smaller = cond(_n == 1, 51 * "a", "")
compress
assert "`: type even' `: type smaller'" == "strL str51"
*> (2 bytes saved)

** compress adds up what it saves, and counts one row where there is none
compress x g
*> (70 bytes saved)
generate double d = 1
generate float f = 100000
drop in 1/5
compress d
*> (7 bytes saved)

** recast counts the values that would change
replace x = x / 2 - 1
recast byte x
*> x: 2 values would be changed; not changed
recast byte x, force
*> x: 2 values changed
*= x 0 0 0 1 .

** a format may come first or last
format %5.1f x g
format s %-7s
assert "`: format x' `: format g' `: format s'" == "%5.1f %5.1f %-7s"

** the rows go with the last variable
drop x g
assert _N == 5
drop s
local rows = _N
assert `rows' == 0

** destring tells the characters to ignore from its suboptions
generate t = "(1,5%é"
foreach ignored in `""(,%é""' `""(,%" "é", aschars"' `""(,%é", illegal"' {
    destring t, generate(a) ignore(`ignored')
    assert a == 15
    drop a
}
replace t = "1,5%"
foreach ignored in "%," ",%" "%,k" `""%,", asbytes"' `""(%,", aschars"' {
    destring t, generate(a) ignore(`ignored')
    assert a == 15
    drop a
}

** destring ignores neither the quotes of ignore() nor the letters of a suboption
generate t = "1s"
generate u = `"1""'
generate v = "1 2"
destring t u, generate(a b) ignore("(", aschars)
destring t, generate(c) ignore(%, aschars)
capture confirm new variable a b c
assert _rc == 0
destring v, generate(e) ignore(" ")
assert e == 12

** label drop, label list and numlabel touch only the labels named
label define K 1 "a"
label define m 1 "b"
numlabel K, add
assert "`: label K 1'|`: label m 1'" == "1. a|b"
label list K
*! m:
label drop K
label dir
assert r(names) == "m"

** the notes of a variable with a capital are its own
rename x Xray
notes: whole
notes X: part
assert "`_dta[note0]' `_dta[note1]' `Xray[note0]' `Xray[note1]'" == "1 whole 1 part"

** mvdecode turns one missing value into another
replace x = .a in 1
mvdecode x, mv(.a = .)
*= x . 2 3 4 .

** a range that ends beyond the floats leaves the missing values out
generate float f = x
recode f (2/1.7014118346046923e38 = 0)
*= f 1 0 0 0 .

** renumber uses up the old number
rename (x g) (v7_a v9_b)
rename v#_* w#_*, renumber
confirm variable w1_a w2_b

** split at a tab leaves the blanks
generate t = "a b" + char(9) + "c"
split t, parse("`=char(9)'")
assert t1 == "a b" & t2 == "c"
