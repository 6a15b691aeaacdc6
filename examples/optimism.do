* A model's area on the data that it was fitted to is too good. This corrects
* it for that optimism by Harrell's bootstrap. From the folder that holds
* examples/, run
*     rocstata do examples/optimism.do
version 17
use examples/study, clear

* Fit the model to the data in memory, and find how much of its area is lost
* on the study itself. Any choice among models belongs in here too.
program define optimism, rclass
    logit d y1 y2 age i.male i.r1
    lroc, nograph
    return scalar apparent = r(area)
    preserve
    use examples/study, clear
    lroc, all nograph
    return scalar optimism = return(apparent) - r(area)
    restore
end

* Each subject has two rows, so subjects are drawn. On the study itself no
* area is lost, so the mean loss in the replicates is shown as Bias.
bootstrap apparent=r(apparent) optimism=r(optimism), ///
    cluster(id) reps(200) seed(2026) nodots nowarn notable: optimism
estat bootstrap, percentile noheader

matrix means = e(b_bs)
display "apparent area  " %6.4f _b[apparent]
display "optimism       " %6.4f means[1, 2]
display "corrected area " %6.4f _b[apparent] - means[1, 2]
