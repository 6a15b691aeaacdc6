* Three markers in a simulated study. From the folder that holds examples/, run
*     rocstata do examples/analysis.do
version 17
use examples/study, clear

recode age (min/59 = 0 "under 60") (60/max = 1 "60 and over"), ///
    generate(older)
generate logy2 = ln(y2)
label variable logy2 "Marker B, log scale"
summarize y1 logy2 y3

// The area under each curve
foreach marker of varlist y1 logy2 y3 {
    quietly roctab d `marker'
    display "`marker'" _column(10) %6.4f r(area) "  (n = `r(N)')"
}

bysort older: roctab d y1

// Does a model of two markers beat the first alone?
logit d y1 logy2 i.male, nolog
predict risk
roccomp d y1 risk
if r(p) < .05 {
    display "the areas differ"
}
else {
    display "no evidence that the areas differ"
}

rocreg d y1 risk, pauc(.2) cluster(id) ///
    breps(200) bseed(2026) nodots
