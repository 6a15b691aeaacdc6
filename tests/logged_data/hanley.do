* The counts of Hanley and McNeil (1982), Radiology 143: 29-36, and two sets
* of their rows with a simulated second rater, r2. Stata 14 printed its roctab,
* rocfit and roccomp logs, and one of rocreg, for these.
clear
input disease rating pop
0 1 33
0 2 6
0 3 6
0 4 11
0 5 2
1 1 3
1 2 2
1 3 2
1 4 11
1 5 33
end
save hanley_counts
expand pop

preserve
set seed 1402
generate r2 = rating + disease*(runiform() < .3)
generate grp = mod(_n, 2)
save hanley_two_raters
restore

set seed 1601
generate male = mod(_n, 2)
generate r2 = rating + disease*(runiform() < .3)
generate grp = runiform() < .5
save hanley_covariates
