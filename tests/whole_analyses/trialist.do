/* Model-written, in the manner of a trial statistician who fills tables for a report.
   Its figures are checked in test_figures.py. */
version 16.1
clear all
constraint drop _all
cap which estout
if _rc ssc install estout, replace

local root "`1'"
import delimited using "`root'/study.csv", varnames(1) case(lower) clear
bysort id: gen visit=_n
isid id visit
encode site, gen(centre)
misstable summarize y1 y2 y3
summarize age i.centre i.male if visit==1

tempname results
tempfile table
postfile `results' str8 marker double(auc cutoff sens) using `table'
foreach m of varlist y1-y3 {
    qui centile `m' if d==0, centile(90)
    local cut = r(c_1)
    qui count if d==1 & `m'>`cut' & !mi(`m')
    local tp = r(N)
    qui count if d==1 & `m'<.
    local n = r(N)
    cii proportions `n' `tp', wilson
    qui roctab d `m'
    post `results' ("`m'") (r(area)) (`cut') (`tp'/`n')
}
postclose `results'

mkspline age_a 55 age_b = age
eststo clear
eststo m1: qui logit d y1 age_a age_b, vce(cluster id)
margins, dydx(*)
predict double risk if e(sample)
esttab m1, eform ci label
roccomp d y1 risk, summary
qui roctab d risk
scalar auc_spline = r(area)

preserve
    statsby auc=r(area) n=r(N), by(centre) clear nodots: roctab d y1
    list, noobs
    summarize auc [fw=n], meanonly
    scalar auc_within = r(mean)
restore

use `table', clear
format auc sens %4.3f
list, clean noobs
scalar auc_y3 = auc[3]
scalar cutoff_y2 = cutoff[2]
scalar sens_y2 = sens[2]
