** insheet reads decimals and names as its options say
keep x
generate double Y = .1
outsheet using a.csv, comma
insheet using a.csv, clear
assert y == float(.1)
insheet using a.csv, clear double case names
assert Y == .1
insheet using a.csv, clear nonames
assert v2[1] == "Y"
set type double
insheet using a.csv, clear
assert y == .1
insheet using a.csv, clear nodouble
assert y == float(.1)
import delimited a.csv, clear
assert y == .1
import delimited a.csv, clear asfloat
assert y == float(.1)

** import delimited names the first columns, and says where the rest start
export delimited a.csv
import delimited a using a.csv, clear
*> the line names only 1 columns; the rest start with g
unab names : _all
assert "`names'" == "a g s"

** ranges of a text file start at its first row and column
export delimited a.csv, novarnames
import delimited a.csv, rowrange(:2) colrange(f:1) varnames(nonames) clear
assert c(k) == 1
*= v1 1 2

** ranges of a sheet start at A1
export excel using a.xlsx
import excel a.xlsx, cellrange(:B2) clear
*= A 1 2
assert c(k) == 2
import excel a using a.xlsx, clear
*= a 1 2 3 4 .

** a column of three letters
export excel g using a.xlsx in 1, cell(ABC1)
import excel a.xlsx, cellrange(ABC1:ABC1) clear
*= ABC 1

** a sheet's name has from 1 to 31 characters
export excel using a.xlsx in 1, sheet(a)
export excel using a.xlsx in 2, sheet(abcdefghijklmnopqrstuvwxyz01234)
import excel a.xlsx, sheet(abcdefghijklmnopqrstuvwxyz01234) clear
*= A 2

** infile skips one value unless told, and expands a range of one name
outsheet x using a.raw in 1/4, nonames
infile _skip v3-v3 using a.raw, clear
*= v3 2 4
*! eof
infile a b c e using a.raw, byvariable(1) clear
*= e 4
infile a using a.raw, byvariable(3) clear
*= a 1 2 3
*! eof
infile a b using a.raw, byvariable(3) clear
*> eof not at end
*= b 4 . .

** infile complains row by row
outsheet s s using a.raw in 1/3, nonames
infile z a using a.raw, clear
*> 'a' cannot be read as a number for z[1] 'b' cannot be read as a number for a[1] 'b' cannot be read as a number for z[2]

** infile goes on from the highest code of a label in memory
outsheet s using a.raw in 1/3, nonames
drop _all
label define k 6 "b" .a "none"
infile a:k using a.raw, automatic
*= a 7 6 6
drop _all
label define m 6 "b"
infile a:m using a.raw
*= a . 6 6

** each form of clear spares the rest
scalar k = 1
clear results
clear matrix
clear programs
clear mata
assert _N == 5
clear
assert scalar(k) == 1

** saved data have no unsaved changes
save a
assert c(changed) == 0

** results and programs go only when they are named
program define greet
    display "hello"
end
summarize x
clear matrix
assert r(N) == 4
greet
*> hello
clear results
assert r(N) == .
clear programs
capture program drop greet
assert _rc == 111

** a sheet is added whichever way its name sorts
export excel using a.xlsx in 1, sheet(m)
export excel using a.xlsx in 2, sheet(a)
export excel using a.xlsx in 3, sheet(z)
import excel a.xlsx, sheet(a) clear
*= A 2

** import delimited takes the usual treatment of quotes by name
export delimited a.csv
import delimited a.csv, bindquotes(loose) stripquotes(default) clear
*= s a b b "" "c d"

** infile complains in the order of the file, and defines no label unasked
outsheet s using a.raw in 1/3, nonames
infile a z using a.raw, clear
*> for a[1] 'b' cannot be read as a number for z[1] 'b' cannot be read as a number for a[2]
label dir
assert "`r(names)'" == ""

** insheet cuts at the delimiter that it is given
outsheet x g using a.txt, delimiter("~")
insheet using a.txt, clear delimiter("~")
*= g 1 1 2 2 2

** replace remarks on a file only if it was absent
save a, replace
*> not found
save a, replace
*! not found
use a in 1/2
capture save, replace
assert _rc == 198
use a if g == 1, clear
capture save, replace
assert _rc == 198
