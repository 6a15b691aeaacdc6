*! Model-written, in the manner of a programmer with a simulation. Its figures are checked in test_figures.py.
capture program drop subsample
program define subsample, rclass
    version 14
    syntax varlist(min=2 max=2 numeric) [, Size(integer 100) KEEPas(string)]
    gettoken y x : varlist
    global run = $run + 1
    preserve
    quietly {
        sample `size', count
        keep `y' `x'
        generate run = $run
        roctab `y' `x'
        return scalar auc = r(area)
        return scalar covers = r(lb) <= $truth & $truth <= r(ub)
        append using "`keepas'"
        save "`keepas'", replace
    }
end

save drawn, emptyok replace
use "`1'/study.dta"
quietly roctab d y2
global truth = r(area)
global run 0
_dots 0, title(Subsamples) reps(12)
timer on 1
simulate auc=r(auc) covers=r(covers), reps(12) seed(2718) nodots: subsample d y2, s(60) keep(drawn)
timer off 1
summarize auc
scalar auc_mean = r(mean)
scalar auc_sd = r(sd)
foreach v of newlist q1-q2 {
    generate `v' = .
}
_pctile auc, p(25 75)
scalar auc_q3 = r(r2)
