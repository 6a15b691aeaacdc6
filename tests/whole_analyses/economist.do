// Model-written, in the manner of an economist with a panel. Its figures are checked in test_figures.py.
global data `"`1'"'
u "${data}/study", clear
bys id : g t = _n
xtset id t
xtdes
g dy = D.y1
g y2sq = y2**2
egen z = std(y1)
egen nobs = count(y3), by(id)
egen q = xtile(y2), nq(5) by(site)

reghdfe d y1 y2, absorb(site) vce(cluster id)
qui probit d L.y1 y2 y2sq, r
predict double lagged , xb
roctab d lagged
sca auc_lag = r(area)

// five folds, which keep a subject's visits together
g byte fold = mod(id,5)+1
g double cv = .
mat F = J(5,1,.)
forv k=1/5{
	qui{
		logit d z c.y2##I.male if fold!=`k'
		mat b = e(b)
		tempvar s
		mat score double `s' = b if fold==`k'
		replace cv = invlogit(`s') if fold==`k'
		roctab d cv, nograph, if fold==`k'
		mat F[`k',1] = r(area)
	}
}
roctab d cv
sca auc_cv = r(area)
svmat double F
su F1
sca auc_folds = r(mean)

keep if nobs==2
collapse (max) d (mean) y3, by(id)
roctab d y3
sca auc_subjects = r(area)
