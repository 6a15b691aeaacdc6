local s 0
forvalues i = 1/100000 {
    local s = `s' + `i'
}
display "answer " %12.0f `s'
