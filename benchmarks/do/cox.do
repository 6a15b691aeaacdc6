* A Cox model of five covariates, and its Harrell's C.
stset days, failure(died)
stcox x1-x5
estat concordance
display "answer " %12.10f _b[x1] " " %12.10f _se[x1] " " %12.10f r(C)
