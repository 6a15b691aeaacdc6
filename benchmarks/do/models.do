* 1,000 logistic models, each with the area of its predictions and DeLong's interval.
scalar areas = 0
scalar bounds = 0
forvalues round = 1/10 {
    forvalues rows = 201/300 {
        quietly logit d y1 y2 in 1/`rows'
        quietly predict double p in 1/`rows'
        quietly roctab d p
        scalar areas = areas + r(area)
        scalar bounds = bounds + r(lb)
        drop p
    }
}
display "answer " %12.10f areas / 1000 " " %12.10f bounds / 1000
