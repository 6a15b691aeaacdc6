** parts of a text file
generate y = 10 * g
export delimited g x y using a.csv
import delimited a.csv, rowrange(3:3) colrange(2:2) varnames(1) clear
unab names : _all
assert "`names'" == "x"
*= x 2
import delimited a.csv, rowrange(f:2) colrange(:l) varnames(nonames) clear
*= v3 y 10
import delimited a.csv, stringcols(1 3) clear
assert "`: type g' `: type x' `: type y'" == "str1 byte str2"
import delimited a.csv, stringcols(_all) clear
confirm string variable g x y

** parts of a sheet
export excel using a.xlsx, cell(Z2)
import excel a.xlsx, cellrange(Z3:AA4) clear
*= Z 2 3
*= AA 1 2
import excel a.xlsx, cellrange(AA6) clear
*= AB "c d"
import excel first=AA using a.xlsx, cellrange(:AA3) clear
assert first[_N] == 1

** infile by variable, and a last row that is short
outsheet g using a.raw, nonames
infile a b using a.raw, clear
*> (eof not at end of obs) (3 observations read)
*= b 1 2 .
infile a b using a.raw, byvariable(2) clear
*= a 1 1
*= b 2 2
infile _skip v1-v2 _skip(1) c using a.raw, clear
*= v2 2
*= c 2

** infile numbers words by a label
outsheet s using a.raw in 1/3, nonames
infile a:words using a.raw, automatic clear
*= a 1 2 2
infile a using a.raw, clear
*> 'a' cannot be read as a number for a[1] 'b' cannot be read as a number for a[2]

** an old format holds names of 32 bytes and strings of 244
rename g abcdefghijklmnopqrstuvwxyz012345
replace s = 244 * "a" in 1
notes x: about x
sort s x
saveold a, version(12)
use a, clear
assert strlen(s[2]) == 244 & "`x[note1]'|`: sortedby'" == "about x|s x"
*= abcdefghijklmnopqrstuvwxyz012345 2 1 1 2 2

** export delimited keeps an empty row, and the digits of a float
keep x
generate float f = x / 10
export delimited a.csv
import delimited a.csv, stringcols(_all) clear
*= f 0.1 0.2 0.3 0.4 ""

** dir tells files from folders
mkdir inner
save a
assert `"`: dir "." files "*"'|`: dir "." dirs "*"'|`: dir "." other "*"'"' == `""a.dta"|"inner"|"'

** saveold says which format it chose
saveold a
*> (saving in Stata 13 format)
saveold b, version(11)
*> which Stata 11 can read
saveold c, version(14)
*! saving in
use c, clear
*= x 1 2 3 4 .

** save leaves out the labels that nothing uses
label define used 1 "one"
label define spare 1 "one"
label values g used
save a
save b, orphans
save c, nolabel
foreach file in a b c {
    use `file', clear
    label dir
    local counts `counts' `: word count `r(names)''
}
assert "`counts'" == "1 2 0"

** only a file that was read whole is saved again without a name
save a
use a
save, replace
*> file a.dta saved
*! not found
foreach part in "a if g" "a in 1" "x using a" {
    use `part', clear
    capture save, replace
    assert _rc == 198
}

** an empty dataset is saved only on request
clear
save a, emptyok
*> (dataset contains 0 observations)

** the options of the text files that are written
label define k 1 "one"
label values g k
outsheet g s using a.txt in 1, comma noquote nolabel
export delimited g s using b.txt in 1, novarnames quote delimiter(";")
import delimited a.txt, clear delimiters("~") varnames(nonames)
*= v1 g,s 1,a
import delimited b.txt, clear delimiters(";") varnames(nonames)
*= v1 one

** postfile stores floats unless told
postfile one a using a
postfile two a using b, double
post one (.1)
post two (.1)
postutil clear
postutil dir
*> (no posts)
use a, clear
assert a == float(.1)
use b
assert a == .1
