generate z = y1 * `k' + total

replace y1 = y1 + $g if male

replace y1 = y1[_n-1] if mod(_n, 7) == 0

generate u = runiform()
roctab d u

replace y2 = rnormal(y2, 1)

drop if age > 70

keep in 3/110

drop r1 r2

keep id d y? age site male

rename y3 third

rename r? rating?

rename (y1 y2) (y2 y1)

rename w, upper

sort y2 id

gsort -y1 id

order y2 site

bysort site (y1): generate place = _n

bysort male: replace y1 = y1 - y1[1]

bysort id (y2): keep if _n == 1

by site, sort: summarize y1

expand 2 if male, generate(copy)

set obs 130

sample 80

bsample

bsample, weight(w)

set seed 7

set level 90

set type double
generate third = 1/3
display %18.0g third

version 13
set seed 1

recode r1 (1/2 = 0) (3/max = 1)

recode r1 (1/2 = 0 "low") (3/max = 1 "high"), generate(high)
tabulate high

recode r1 r2 (1 = 2), prefix(new_)

encode site, generate(place_code)
tabulate place_code

decode d, generate(word)
tabulate word

tostring age, generate(age_text)
destring age_text, replace

clonevar twin = y1

split site, parse(t) generate(part)
tabulate part1

mvdecode r1, mv(3)

mvencode y3, mv(0)

recast int y2, force

compress

format y1 %6.1f

label variable site "Place"

label define sex 0 "f" 1 "m"
label values male sex

egen mean_y = mean(y1), by(site)

bysort site: egen rank = rank(y2)

egen both = group(site male), label
tabulate both

egen first = tag(id)
summarize y1 if first

egen band = cut(age), group(3)

xtile third = y1, nq(3)

pctile cuts = y1, nq(4) genp(percents)

_pctile y1, p(30)
local k = r(r1)

duplicates drop id, force

duplicates tag id, generate(twins)

duplicates report id
scalar total = r(unique_value)

merge m:1 id using extra

merge m:1 id using extra, keep(match) nogenerate

append using small, generate(source)

preserve
collapse (mean) y1, by(site)
list
restore

preserve
contract d male
list
restore

preserve
bysort id (y1): generate j = _n
keep id j y1
reshape wide y1, i(id) j(j)
summarize
reshape long
restore

preserve
keep if male
restore, not

tempfile t
preserve
keep if male
save `t'
restore
append using `t'

tempvar v
generate `v' = y1 > 12
summarize y2 if `v'
drop `v'

save small, replace
use small if age < 70

export delimited text.csv, replace
import delimited text.csv, clear
use small

bysort id (y1): generate t = _n
xtset id t
generate lag = L.y1

local k = `k' + 1

local ++k

global g = $g * 2

scalar total = r(mean)

scalar drop total
scalar total = 9

matrix M = M * 2

matrix M[1,1] = 5

matrix colnames M = a b
matrix list M

svmat M

mkmat y1 y2 in 1/2, matrix(M)

matrix accum M = y1 y2

levelsof r1, local(levels)
local k : word count `levels'

unab names : y*
local k : list sizeof names

ds r*
local k : word count `r(varlist)'

tokenize 5 6
local k `2'

tokenize 5 6
macro shift
local k `1'

local list 7 8
gettoken k list : list
global g `list'

numlist "1/3"
local k : word 3 of `r(numlist)'

macro drop g
global g 1$g

twice y1
scalar total = r(top)

foreach v of varlist y1 y2 {
    replace `v' = -`v'
}

forvalues i = 1/3 {
    if `i' == `k' continue
    scalar total = total + `i'
}

while `k' < 5 {
    local ++k
    replace age = age + 1
}

if r(mean) > 0 {
    drop if male == 0 & age < 45
}
else {
    local k 0
}

capture confirm variable absent
if _rc local k 9

capture {
    assert age > 60
    replace y1 = 0
}

capture isid id
local k = _rc

tempname handle
postfile `handle' area using areas, replace
roctab d y2
post `handle' (r(area))
postclose `handle'
preserve
use areas
list
restore

mkdir below
save below/inner
cd below
use inner
cd ..

save spare
erase spare.dta
capture use spare
local k = _rc

tabulate r1, generate(level) matcell(M)

tabstat y1, save
matrix M = r(StatTotal)

correlate y1 y2
scalar total = r(rho)

count if male
local k = r(N)

describe
local k = r(k)

logit d y2 if male

probit d y1 i.r1
predict p
roctab d p

regress y1 age
predict residual, residuals
scalar total = _b[age]

logit d y1
estimates store first

eststo second: logit d y1 y2 age
lrtest first second
scalar total = r(p)

stepwise, pr(.2): logit d y1 y2 age w
matrix M = e(b)

logit d y2
lsens, genprob(cut) gensens(sens) nograph

logit d y2
estat classification
scalar total = r(P_corr)

logit d y2
estat gof, group(4)
scalar total = r(chi2)

logit d y1 y2
lincom y1 - y2
scalar total = r(se)
testparm y*
local k = r(df)

roccomp d y1 y2
scalar total = r(p)

rocgold d y1 y2
matrix M = r(V)

rocfit d r1
matrix M = e(b)

rocfit d y1, continuous(5) generate(group)

rocreg d y1, breps(5) nodots
matrix M = e(se)

rocreg d y2, probit ml roccov(age)
predict area, auc

comproc d y1, nsamp(5)

roccurve d y1, nograph genrocvars

generate positive = y1 > 12
diagt d positive
scalar total = r(sens)

diagti 80 17 11 44
scalar total = r(spec)

cutpt d y1, youden
scalar total = e(cutpoint)

generate risk = invlogit(y1 / 2 - 7)
rocvalidate d risk, calibration
scalar total = r(slope)

rocvalidate, reps(3)
scalar total = r(area_corrected)

rocvalidate, site(site)
scalar total = r(area_corrected)

bsvalidation, reps(3) adjust(heuristic)

generate risk = invlogit(y1 / 2 - 7)
brier d risk
scalar total = r(z)

generate risk = invlogit(y1 / 2 - 7)
pmcalplot risk d, keep
summarize lowvar

dca d y2, probability(no) nograph xby(.2) saving(curve, replace)

lowess d y1, generate(smooth) nograph
summarize smooth

splitsample, generate(part)
tabulate part d

cvauroc d y2, kfold(2) fit detail
summarize _fit _sen _spe

senspec d y1, sensitivity(se) specificity(sp) ntpos(hits)

twoway (scatter y1 y2) (line y2 age, sort), name(both, replace)

bootstrap r(area), reps(3) nodots: roctab d y1
matrix M = e(se)

bootstrap top = r(top), reps(3) seed(2) saving(replicates, replace): twice y2
estat bootstrap
preserve
use replicates
list
restore

logit d y2, vce(bootstrap, reps(3))
matrix M = e(V)

roctab d y1, pauc(0 .2) band nograph reps(5)
scalar total = r(area)

roctab d y2, cutpoint(youden) precision nograph

roccomp d y1 y2, venkatraman reps(5)
rocreport d y1 y2, reps(5) by(male)

xi: logit d i.site y1

mkspline low 60 high = age
mkspline2 bend = age, cubic nknots(3)

glm d y1, family(binomial) link(cloglog)
predict mean_d

poisson r1 y1, exposure(w)
predict events

firthlogit d y2
predict penalized

logit d y1
estimates save fit, replace
regress y2 age
estimates use fit
estimates esample: d y1 if male
lroc, nograph

set maxiter 50
probit d y1


centile y1
scalar total = r(c_1)

preserve
statsby r(area), by(male) clear: roctab d y1
list
restore

numlabel, add
tabulate d

drop y3
rename y2 y3
generate y2 = y3 + 1

save renamed
keep if age < 75
save, replace
preserve
use small
count
restore

log using record, text replace
count
log close

generate when = _n
generate back = -_n
tsset when
tsset back
sort back
generate previous = L.y1

svyset id [pweight=age], strata(site)
svyset

stset age, failure(d)
st
sts generate surviving = s
stcox y1
predict hazard
estat concordance
scalar total = r(C)

stset age, failure(d)
roctime y1, at(60)
scalar total = r(area)
stset, clear

somersd d y1
matrix M = e(V)

svyset id [pweight=age]
svy, subpop(male): logit d y1
predict of_survey
summarize of_survey

svyset id
svy: logit d y2
estat gof
scalar total = r(F)
