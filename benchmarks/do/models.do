* 1,000 logistic models, each with the area of its predictions and DeLong's interval.
local areas 0
local bounds 0
forvalues turn = 1/1000 {
    local rows = 200 + mod(`turn', 101)
    quietly logit d y1 y2 in 1/`rows'
    quietly predict double p in 1/`rows'
    quietly roctab d p
    local areas = `areas' + r(area)
    local bounds = `bounds' + r(lb)
    drop p
}
display "answer " %12.10f `areas' / 1000 " " %12.10f `bounds' / 1000
