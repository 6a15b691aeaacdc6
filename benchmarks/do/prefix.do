set seed 1
bootstrap r(area), reps(1000): roctab d y
matrix bounds = e(ci_percentile)
display "answer " %12.10f _b[_bs_1] " " %12.10f bounds[1, 1] " " %12.10f bounds[2, 1]
