* From one row a visit to one row a patient, and the area of the patients' means.
use visits
bysort id (t): replace y = y[_n-1] if missing(y)
egen mean_y = mean(y), by(id)
merge m:1 id using patients, nogenerate
collapse (mean) mean_y (max) d, by(id)
roctab d mean_y
display "answer " r(N) " " %12.10f r(area) " " %12.10f r(se)
