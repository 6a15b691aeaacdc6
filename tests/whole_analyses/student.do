* Model-written, in the manner of a student who learnt Stata 9. Its figures are checked in test_figures.py.
clear
set mem 50m
set more off
set matsize 400
capture log close
global dir "`1'"
use "$dir\study.dta", replace
log using homework4.log, replace t

des
numlabel _all, add
tab d,m
ta site d, ro ch
tab site male, sum(y1) nost
su y1-y3 age,d
hist y2,by(d)

gen old=1if age> =60
replace old=0 if age<60&age~=.
recode age (min/49=1 Young) (50/64=2 Middle) (65/max=3 Old),gen(agegrp)
gen lny2=ln(y2)
lab var lny2 "log marker B"
move lny2 y2
char agegrp[omit] 2

# delimit ;
xi: logit d y1 lny2
    i.agegrp i.site, or;    /* the full model */
est store A;
lroc, nog; scalar auc_full=r(area);
test _Isite_2, notest;
test _Isite_3, accum;  scalar wald_site=r(chi2);
# delimit cr
lfit,group(10) table
lstat, cutoff(.3)
sca sens_30=r(P_p1)
predict phat
lsens,genprob(cut) gensens(se) genspec(sp) nograph
g J=se+sp-1
gsort -J
l cut se sp J in 1/3
sca youden=J[1]

xi: logit d y1 lny2 i.agegrp, nolog noci
lrtest A .
sca lr_site=r(chi2)
mfx compute
roctab d phat if old==1
di "AUC in the old: " %0.3f r(area)
sca auc_old=r(area)
log close
