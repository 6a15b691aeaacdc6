** tabi tests by Fisher only if the table is 2 by 2
tabi 1 2 \ 3 4
assert r(p_exact) == 1 & r(chi2) == .
tabi 1 2 3 \ 3 2 1
assert r(p_exact) == . & r(chi2) == 2
tabi 0 1000000000 \ 1 1, chi2
assert r(N) == 1000000002

** a two-way table counts its rows and columns
tabulate g x, matrow(R) matcol(C)
assert r(r) == 2 & r(c) == 4 & rowsof(R) == 2 & colsof(R) == 1 & rowsof(C) == 1 & colsof(C) == 4

** a table of one row has no test
tabulate g x if g == 1, chi2 exact
*! chi2
assert "`: r(scalars)'" == "N r c"

** a matrix of a table replaces a scalar of its name
scalar F = 1
tabulate g, matcell(F)
assert "`: all scalars'" == "" & F[2, 1] == 3

** nofreq leaves out a one-way table
tabulate g, nofreq
*! Total

** the key is shown for two figures a cell
tabulate g x
*! Key
tabulate g x, row
*> Key

** a wide table is broken up, unless told to wrap
set obs 12
replace g = 1
replace x = _n
tabulate g x, wrap
*> 1 | 1 1 1 1 1 1 1 1 1 1 1 1 | 12
tabulate g x
*> 1 | 1 1 1 1 1 | 12

** only frequencies have commas
tabulate g [fweight = 1000]
*> Total | 5,000
tabulate g [iweight = 1000]
*> Total | 5000

** a lone value deviates by 0, and two by more
tabulate s, summarize(x)
*> a | 1 0 1 b | 2.5 .70710678 2

** importance weights in a table of means are scaled as analytic ones
replace x = x + .25
tabulate g [iweight = 3], summarize(x)
*> 1 | 1.75 .70710678 6

** a table of means may have no figure
tabulate g, summarize(x) nomeans nostandard nofreq
*! Total

** the cells of a table of means are ten wide if it is two-way, and else as wide as need be
replace x = x * 10000000
format x %12.2f
tabulate g, summarize(x) means
*> 1 | 15000000.00
tabulate g s, summarize(x) means
*> 1 | 1.000e+07 2.000e+07 | 1.500e+07

** the frequencies in a table of means have commas
tabulate g [fweight = 5000000], summarize(x) freq
*> 1 | 10,000,000
tabulate g g [fweight = 5000000], summarize(x) freq
*> 1 |10,000,000 0 |10,000,000

** the shape of a distribution in tabstat
generate y = cond(_n == 5, 5, 0)
tabstat y, statistics(skewness kurtosis) save
assert reldif(r(StatTotal)[1, 1], 1.5) < 1e-12 & reldif(r(StatTotal)[2, 1], 3.25) < 1e-12
generate z = _n + 2
tabstat z, statistics(iqr) save
assert r(StatTotal)[1, 1] == 6 - 4
tabstat z, statistics(p5) save
assert r(StatTotal)[1, 1] == 3
tabstat x, by(s) statistics(semean) save
assert r(Stat1)[1, 1] == . & r(Stat2)[1, 1] == .5 & r(name3) == "c d"

** tabstat makes a group of the missing only if told
tabstat g, by(x) statistics(n)
*> Total | 4
tabstat g, by(x) statistics(n) missing
*> . | 1
*> Total | 5

** tabstat has the statistics across for one variable, and down for more
tabstat x
*> Variable | Mean
tabstat x, columns(variables)
*> Stats | x
tabstat x g
*> Stats | x g
tabstat x g, columns(statistics)
*> Variable | Mean

** tabstat cuts groups to 16 characters, and variables to 12
replace s = "abcdefghijklmnopq"
tabstat x, by(s)
*> abcdefghijklmnop | 2.5
rename x abcdefghijklm
tabstat abcdefghijklm
*> abcdefghij~m | 2.5

** tabstat takes a variable's format only if told
format x %5.3f
tabstat x
*> x | 2.5 ---
tabstat x, format
*> x | 2.500 ---

** so does a matrix that another command makes on the side
foreach name in F V M x {
    scalar `name' = 1
}
levelsof g, matcell(F) matrow(V)
matrix accum A = g, means(M)
mkmat x
assert "`: all scalars'" == ""
