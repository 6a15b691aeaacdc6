** a combination may multiply, divide and raise its constants
use "$study"
regress y1 y2 age
lincom y2 * 3 - -age / 4 + 2^3
assert reldif(r(estimate), 3 * _b[y2] + _b[age] / 4 + 8) < 1e-12 & r(df) == 297
test y2 = age = 1
assert r(df) == 2
scalar joint = r(F)
test y2 == 1
test age = 1, accumulate
assert reldif(r(F), joint) < 1e-9

** the first test may accumulate
use "$study"
regress y1 y2 age
test y2 = 1, accumulate
assert reldif(r(F), ((_b[y2] - 1) / _se[y2])^2) < 1e-9

** testparm, equal
use "$study"
regress y1 i.w
test 2.w = 3.w
scalar pair = r(F)
testparm i.w, equal
assert reldif(r(F), pair) < 1e-9 & r(df) == 1

** the rules of predict, for a regressor that decides at a value other than 0
use "$study"
generate high = 5 + (d & id < 100)
generate low = 5 - (!d & id < 20)
logit d y1 high low
predict double p, rules
assert p == 1 if high == 6
assert p == 0 if low == 4
assert reldif(p, invlogit(_b[_cons] + _b[y1] * y1)) < 1e-12 if high == low

** the leverages of the patterns add up to the number of coefficients
use "$study"
logit d r1 male
predict double h, hat
egen first = tag(r1 male)
summarize h if first
assert reldif(r(sum), 3) < 1e-6

** estimates drop _all takes the markers too
regress x g
estimates store abcdefghijklmnopqrstuvwxyz0
estimates store b
estimates drop _all
unab names : _all
assert "`names'" == "x g s"

** posted estimates count the rank of V as their parameters
matrix b = (1, 2, 3)
matrix V = diag((1, 0, 2))
matrix rownames V = c1 c2 c3
ereturn post b V
estimates stats
matrix S = r(S)
assert S[1, 4] == 2

** the limits of set maxiter
set maxiter 0
set maxiter 16000
assert c(maxiter) == 16000

** poisson remarks on an outcome that is no count
generate half = x / 2
poisson half
*> you are responsible for interpretation of noncount

** statsby leaves a result missing where a run lacks it
generate y = cond(g == 1, 1, _n - 1)
statsby n = e(N) b = (_b[3.y] - _b[2.y]), by(g) clear: regress x i.y
*= n 2 2
*= b . 1

** statsby with a total, and with missing keys
replace g = . in 4
statsby m = r(mean), by(g, missing) total clear nolegend: summarize x
*= g 1 2 . .
*= m 1.5 3 4 2.5

** bstat takes the observed values from a matrix
matrix observed = (2, 1)
drop in 5
bstat x g, stat(observed)
assert _b[x] == 2 & _b[g] == 1 & reldif(_se[x], sqrt(5 / 3)) < 1e-12

** the title and the parts of a bootstrap's table
bootstrap m = r(mean), reps(3) seed(1) nodots title(My table): summarize x
*> My table
*> m: r(mean)

** the default numbers of replicates
use "$study"
rocreg d y1, nodots
*> Replications = 1,000
bootstrap r(area), nodots: roctab d y1
assert e(N_reps) + e(N_misreps) == 50

** the thresholds of dca run through the first that reaches xstop()
use "$study"
generate p = r1 / 6
dca d p, xstart(.2) xstop(.45) xby(.1) saving(a) nograph
dca d p, xstart(.3) xstop(.3) saving(b) nograph
dca d p, saving(c) nograph
use a, clear
*= threshold .2 .3 .4 .5
use b
*= threshold .3
use c
assert _N == 99 & threshold == float(_n / 100)

** splitsample deals whole clusters, and rounds a half up
splitsample, generate(a) split(1 9) values(0 7) rseed(1)
assert r(N) == 5 & r(n_samples) == 2
sort a
*= a 0 7 7 7 7
splitsample, generate(a, replace) cluster(g) rseed(1)
assert r(N_clust) == 2
bysort g (a): assert a[1] == a[_N]

** the detail of cvauroc is in percent
use "$study"
cvauroc d y1, kfold(2) detail fit
generate double cut = _fit
count if d
scalar cases = r(N)
count if !d
scalar controls = r(N)
foreach row in 1 2 40 {
    count if d & _fit > cut[`row']
    assert _sen[`row'] == float(100 * r(N) / cases)
    count if !d & _fit <= cut[`row']
    assert _spe[`row'] == float(100 * r(N) / controls)
}

** pmcalplot keeps its groups
generate p = _n / 8
generate y = inlist(_n, 2, 4, 5)
pmcalplot p y, cutpoints(.25) keep
*= groups_pmcalplot 1 1 2 2 2
*= exp_pmcalplot .1875 .1875 .5 .5 .5
*= obs_pmcalplot .5 .5 .6666667 .6666667 .6666667
assert r(oe_ratio) == 1.6 & r(eo_ratio) == .625 & r(cstat) == .833

** power shares one size out by the ratio, and finds the ratio from two
foreach sizes in "n(90) ratio(2)" "n1(30) ratio(2)" "n0(60) ratio(2)" "n(90) n1(30)" "n(90) n0(60)" "n1(30) n0(60)" {
    power oneroc .5 .7, `sizes'
    assert r(N1) == 30 & r(N0) == 60 & r(N) == 90 & r(alpha) == .05
}
power oneroc .5 1, n(2)
assert r(N1) == 1

** stset keeps an origin that all rows share as a number
stset x, origin(time 1.5) scale(.5)
*= _t . 1 3 5 .
assert "`_dta[st_o]'" == "1.5"
stset x, origin(time g)
*= _origin . 1 2 2 .
assert "`_dta[st_o]'" == "_origin"
stset x if 0
assert "`_dta[st_o]'" == "0"

** st shows the line that declared the data
stset x, failure(g == 2)
stset, noshow
assert "`_dta[st_show]'" == "noshow"
st, notable
*> stset x, failure(g==2)

** the labels and notes of predict after melogit
use "$study"
melogit d y1 || age:, intpoints(3)
predict a
*> (option mu assumed) (using 3 quadrature points)
predict b, eta conditional(fixedonly)
predict double c*, reffects reses(e) ebmodes
*> (calculating posterior modes of random effects)
assert "`: variable label a'|`: variable label b'" == "Predicted mean|Fitted linear predictor, fixed portion only"
assert "`: variable label e'|`: type c1' `: type e'" == "S.E. of empirical Bayes modes for _cons[age]|double float"

** predict after rocreg takes rates inside the unit interval, and 1 for an area
use "$study"
rocreg d y1, probit ml roccov(male)
generate rate = (_n - 1) / 2 in 1/4
predict a, roc at(rate)
predict b, pauc at(rate)
predict c, at(rate)
*> note: at() has no effect on auc
assert missing(a) == (_n != 2) & missing(b) == !inlist(_n, 2, 3) & reldif(b[3], c[3]) < 1e-3

** a line through two points leaves no error
regress x g in 2/3
assert e(rmse) == 0 & e(df_r) == 0 & e(r2) == 1
