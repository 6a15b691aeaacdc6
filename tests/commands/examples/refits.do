** a robust multilevel fit is clustered by its top level
use "$study"
replace d = -d
melogit d y1 || w: || male:, intpoints(3) vce(robust)
assert "`e(clustvar)'" == "w" & e(N_clust) == 3

** a change of the survival settings alone leaves the data unsaved
stset x
save declared
stset, noshow
assert c(changed) == 1

** svyset with only another option declares a design
svyset, strata(g)
svyset
assert "`r(strata1)'" == "g"
svyset, fpc(g)
assert "`r(fpc1)'" == "g"

** the smooth curve of pmcalplot has a span of 1 by default
use "$study"
generate p = invlogit(y1 / 2 - 7)
pmcalplot p d, keep span(1)
rename lowvar expected
drop *_pmcalplot
pmcalplot p d, keep
assert lowvar == expected

** a model without a constant is validated on its own risks
use "$study"
logit d y1 age, noconstant
predict double p
rocvalidate d p
scalar brier = r(brier)
rocvalidate, reps(2) seed(1)
assert reldif(r(brier), brier) < 1e-9

** a term that stepwise removed adds nothing to the risks that are validated
use "$study"
stepwise, pr(1e-6): logit d y1 w
predict double p
rocvalidate d p
scalar brier = r(brier)
rocvalidate, reps(2) seed(1)
assert reldif(r(brier), brier) < 1e-9

** outcomes that are determined on one side only are noted
use "$study"
summarize y1 if d
replace y1 = 200 if y1 == r(max)
logit d y1
*> 0 failures and 1 success
*> can be a sign of separation

** every note of a fit is shown without its log
use "$study"
generate a = d & id < 50
generate b = d & id > 250
logit d y1 a b, nolog
*> note: a
*> note: b

** xtlogit leaves the time variable of its own panels declared
use "$study"
replace id = _n
xtset w id
quietly xtlogit d y1, i(w) intpoints(4)
xtset
assert "`r(timevar)'" == "id"

** the share of refits that chose a term counts coefficients of either sign
use "$study"
generate lower = -y1
generate noise = mod(_n, 2)
stepwise, pr(1e-4): logit d lower noise
rocvalidate, reps(4) seed(1)
matrix chosen = r(selected)
assert chosen[1, 1] > 0 & chosen[1, 2] == 0
stepwise, pr(1e-4): logit d y1 noise
rocvalidate, reps(4) seed(1)
matrix again = r(selected)
assert again[1, 1] == chosen[1, 1]

** an equation in brackets stands for its own terms alone
matrix b = (1, 2, 3)
matrix V = I(3)
matrix colnames b = a:x a:g b:s
matrix colnames V = a:x a:g b:s
matrix rownames V = a:x a:g b:s
ereturn post b V
test [a]
assert r(chi2) == 5 & r(df) == 2

** a perfect predictor that stops a refit is named
use "$study"
generate rare = inlist(_n, 1, 2)
replace d = _n == 1 in 1/2
logit d y1 rare
rocvalidate, reps(10) seed(1)
*> rare predicted the outcome perfectly
*> of the fits failed

** stepwise takes an interaction that starts with a parenthesis term by term
use "$study"
stepwise, pr(1e-6): regress y1 (c.d c.w)#c.age
assert "`: colnames e(b)'" == "c.d#c.age _cons"
