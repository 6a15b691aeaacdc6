** any outcome but 0 is a success, a negative one too
use "$study"
logit d r1 male
predict double score, score
predict double residual, residuals
lroc, nograph
scalar area = r(area)
replace d = -d
logit d r1 male
predict double score2, score
predict double residual2, residuals
assert score == score2 & residual == residual2
lroc, nograph
assert r(area) == area

** estat gof takes as many groups as there are rows
generate y = inlist(_n, 1, 3)
logit y x
estat gof, group(4)
assert r(m) == 4 & r(df) == 2

** the rules of predict, for a regressor that decides within half a unit
use "$study"
generate low = 5 - (!d & id < 20) / 2
logit d y1 low
predict double p, rules
assert (p == 0) == (low == 4.5)

** fvset keeps a variable's other characteristics
char g[about] first
char g[zone] last
fvset base 2 g
fvset clear g
assert "`g[about]' `g[zone]'|`g[fvset_base]'" == "first last|"

** estimates clear drops the markers of stored fits, and no other variable
regress x g
estimates store A
estimates store x
generate _est_mine = 1
estimates clear
unab names : _all
assert "`names'" == "x g s _est_mine"

** rows that were added after a fit was stored are not in its sample
regress x g
estimates store a
set obs 7
estimates restore a
count if e(sample)
assert r(N) == 4

** estimates replay passes its options on, and leaves the active fit known
use "$study"
logistic d y1
estimates store a
logit d y2
estimates replay a, coef level(90)
*> d | Coefficient Std. err. z P>|z| [90% conf. interval]
assert "`e(cmd)'" == "logit"

** eststo drop forgets the fit and its marker
eststo: regress x g
eststo: regress x
eststo drop 1
*> (est1 dropped)
estimates dir
assert "`r(names)'" == "est2" & "$eststo" == "est2"
capture confirm variable _est_est1
assert _rc == 111

** nolog and notable each hide their part of a fit
use "$study"
logit d y1, nolog or
*! Iteration
*> Note: _cons estimates baseline odds.
logit d y1, notable or
*> Iteration 0
*! Odds ratio
*! baseline odds
logit d y1, nocoef
*! Coefficient

** a repeated variable is omitted, and a repeated interaction is taken once
use "$study"
regress y1 y2 c.y2#c.age y2 c.age#c.y2 i.male i.male
assert "`: colnames e(b)'" == "y2 c.y2#c.age o.y2 0b.male 1.male _cons"
regress y1 (y2 y2)
assert "`: colnames e(b)'" == "y2 o.y2 _cons"

** a range of variables may stand beside a factor
use "$study"
regress age y1 - y3 i.male
assert "`: colnames e(b)'" == "y1 y2 y3 0b.male 1.male _cons"

** a base level may be spelled as in e(b)
use "$study"
regress y1 1.w 2b.w 3.w
assert "`: colnames e(b)'" == "1.w 2b.w 3.w _cons"

** the base of one factor is not that of another
use "$study"
regress y1 i.male ib3.w i.r1
assert "`: colnames e(b)'" == "0b.male 1.male 1.w 2.w 3b.w 1b.r1 2.r1 3.r1 4.r1 5.r1 _cons"

** an only level is a base if it was named as one
regress x ib(last).g if g == 1
assert "`: colnames e(b)'" == "1b.g _cons"

** a factor without a base has none in an interaction either
use "$study"
regress y1 y2 ibn.w#c.y2
assert _se[1.w#c.y2] > 0 & _se[3.w#c.y2] == 0

** the largest level of a factor
generate double big = cond(g == 1, 0, 2^31 - 1)
regress x i.big
assert reldif(_b[2147483647.big], 2) < 1e-12

** the risks of a glm are cut to 0 and 1
use "$study"
glm d male, family(binomial) link(identity)
replace male = -100 in 1/3
replace male = 100 in 4/6
generate double p = clip(_b[_cons] + _b[male] * male, 0, 1)
rocvalidate d p
scalar brier = r(brier)
rocvalidate in 1/l
assert reldif(r(brier), brier) < 1e-12

** glm remarks on a fraction in a count or a proportion, and names its variance
generate part = x / 5
glm part, family(binomial)
*> note: part has noninteger values
assert "`e(vcetype)'" == "OIM"
glm part, robust
*! noninteger
assert "`e(vcetype)'" == "Robust"

** a binomial glm with several trials is not binary, although its counts are 0 and 1
generate some = _n == 1
glm some, family(binomial 2)
*! Bernoulli
assert reldif(invlogit(_b[_cons]), .1) < 1e-6

** a hypothesis may have a plus sign, an equation's number and the constant as a factor
use "$study"
logit d y1
lincom +y1 + _cons * 2
assert reldif(r(estimate), _b[y1] + 2 * _b[_cons]) < 1e-12
scalar y1 = 7
lincom y1
assert reldif(r(estimate), _b[y1]) < 1e-12
test [#1]
assert reldif(r(chi2), (_b[y1] / _se[y1])^2) < 1e-9

** the rate of poisson leaves out the exposure, and its count does not
poisson g, exposure(x)
predict rate, ir
predict events
*= rate .6 .6 .6 .6 .6
*= events .6 1.2 1.8 2.4 .
assert "`: variable label events'" == "Predicted number of events"

** the fitted values of regress are labelled so
regress x g
predict a
assert "`: variable label a'" == "Fitted values" & missing(e(N_clust))
regress x, vce(cluster g)
assert e(N_clust) == 2

** a saved fit has no sample
regress x g
estimates save fit
estimates use fit
ereturn list
*! e(sample)

** stepwise takes a model without a constant, and one with nothing else
use "$study"
stepwise, pr(.9): regress y1 y2, noconstant
assert "`: colnames e(b)'" == "y2"
stepwise, pe(1e-300): regress y1 male
assert "`: colnames e(b)'" == "_cons"

** stepwise takes a variable apart from the parentheses after it
use "$study"
stepwise, pr(1e-12): regress y1 male (d w)
assert "`: colnames e(b)'" == "d w _cons" | "`: colnames e(b)'" == "w d _cons"

** vce(bootstrap) keeps the options around it
use "$study"
regress y1 y2, vsquish vce(bootstrap, reps(3) seed(1) nodots) noconstant
assert e(N_reps) == 3 & "`: colnames e(b)'" == "y2"

** a multilevel model leaves out weightless groups, and clusters on its top level
use "$study"
generate chosen = w > 1
melogit d y1 || w:, pweight(chosen) intpoints(3)
count if w > 1
assert e(N) == r(N) & "`e(clustvar)'" == "w"

** svyset gives the weight and the method once, with the first stage
svyset g [pweight = x], fpc(g) || _n
assert "`r(settings)'" == "g [pweight= x], fpc(g) vce(linearized) singleunit(missing) || _n"
svyset g, fpc(g) || _n [pweight = x]
assert "`r(wvar)'" == "x"
svyset g, clear
assert "`r(su1)'" == "g"

** a survey's test of fit takes from 2 groups to one more than the degrees of freedom
use "$study"
generate unit = mod(_n, 4)
svyset unit
svy: logit d y1
estat gof, group(2)
assert r(df1) == 1
estat gof, group(4)
assert r(df1) == 3
scalar f = r(F)
replace d = -d
estat gof, group(4)
assert r(F) == f

** stset scales entries too, keeps long numbers, and counts a negative code as an event
generate code = 1 - g
char _dta[Author] me
stset x, failure(code) enter(time .5) scale(2)
*= _t0 .25 .25 .25 .25 .
*= _d 0 0 1 1 .
assert "`_dta[Author]'" == "me"
stset x, scale(.66666666666666663)
assert `_dta[st_bs]' == 2 / 3
stset x, origin(time g / 4)
*= _origin .25 .25 .5 .5 .

** stcox recalls the settings and shows its log unless told not to
use "$study"
stset y2, failure(d)
stcox y1
*> _t: y2
*> Iteration 0
stcox y1, noshow nolog
*! _t: y2
*! Iteration

** the subjects of stset are clusters only for a robust variance
use "$study"
stset y2, failure(d) id(id)
stcox y1
assert "`e(clustvar)'" == ""
stcox y1, robust
assert "`e(clustvar)'" == "id"
stcox y1, vce(bootstrap, reps(2) nodots seed(1) cluster(age))
assert "`e(clustvar)'" == "age"
stset y2, failure(d)
stcox y1, vce(bootstrap, reps(2) nodots seed(1))
assert "`e(clustvar)'" == ""

** roctime counts frequency weights as subjects, and sampling weights not
clear
set obs 30
generate t = _n
generate marker = -_n
generate two = 2
stset t
roctime marker, at(10)
*! few
roctime marker, at(9)
*> few have had the event (9)
roctime marker, at(11)
*> few are still at risk (19)
stset t [fweight = two]
roctime marker, at(4)
*> few have had the event (8)
stset t [pweight = two]
roctime marker, at(4)
*> few have had the event (4)

** rocvalidate after by judges the model as it stands, and notes weights that are not used
use "$study"
logit d y1 [fweight = w]
bysort male: rocvalidate
*> external validation
*> the model was fitted with weights, but this line has none

** rocvalidate takes any outcome but 0 for the event
use "$study"
logit d y1
rocvalidate in 1/l
scalar area = r(area)
replace d = d * cond(male, 2, -.5)
rocvalidate in 1/l
assert r(area) == area

** a risk of 0 that proved wrong is counted
generate y = inlist(_n, 1, 3, 5)
generate p = (_n - 1) / 8
rocvalidate y p
*> in 1 of them the opposite happened

** few clusters are warned of below 20
use "$study"
generate p = r1 / 6
generate twenty = mod(_n, 20)
rocvalidate d p, cluster(twenty)
*! warning: with only
rocvalidate d p if twenty, cluster(twenty)
*> warning: with only 19 clusters

** pmcalplot keeps a straight line through all the rows, and only when asked
generate p = _n / 8
generate y = inlist(_n, 2, 4, 5)
pmcalplot p y, span(2) keep
regress y p
predict line
assert abs(lowvar - line) < 1e-6
pmcalplot p y

** lowess notes a bandwidth that is too small
lowess x g, bwidth(-1) nograph
*> bwidth(-1) is taken as .8

** splitsample makes two parts by default
splitsample, generate(a)
sort a
*= a 1 1 1 2 2

** cvauroc has ten folds by default
use "$study"
cvauroc d y1
assert r(Nfolds) == 10
