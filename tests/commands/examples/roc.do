** an option of the 2009 commands that does nothing is noted
use "$study"
comproc d y1, nobstrap nsamp(2) pvcmeth(normal) tiecorr adjmodel(linear)
*> option tiecorr has no effect with pvcmeth(normal)
*> option adjmodel has no effect without adjcov()
*> option nsamp has no effect without a bootstrap
comproc d y1, nsamp(2) tiecorr adjcov(male) nostsamp
*! has no effect
roccurve d y1, link(logit) offset(.01) replace nograph
*> option link has no effect without rocmeth(parametric)
*> option offset has no effect without roc() or rocinv()
*> option replace has no effect without new variables
roccurve d y1, rocmeth(parametric) link(logit) genpcv replace nograph
*! has no effect

** a stratum needs two controls, and ten to pass without a warning
use "$study"
bysort d male (id y1): drop if !d & male & _n > 10
comproc d y1, nobstrap adjcov(male)
*! fewer than
by d male: drop if !d & male & _n > 9
comproc d y1, nobstrap adjcov(male)
*> fewer than 10 controls
by d male: drop if !d & male & _n > 2
comproc d y1, nobstrap adjcov(male)
*> fewer than 10 controls
by d male: drop if !d & male & _n > 1
capture comproc d y1, nobstrap adjcov(male)
assert _rc == 459

** the fitted rates of roccurve lie on its curve
use "$study"
roccurve d y1, rocmeth(parametric) genrocvars genpcv nograph
matrix P = r(BNParm)
assert missing(tpr1) == inlist(fpr1, 0, 1) & reldif(pcv1, 1 - fpr1) < 1e-6
assert reldif(tpr1, normal(P[1, 1] + P[1, 2] * invnormal(fpr1))) < 1e-6 if tpr1 < .
