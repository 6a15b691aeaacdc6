* Simulate patients admitted with pneumonia, for docs/tutorials/validate-a-model.md.
* Writes development.dta (five hospitals) and elsewhere.dta (three others, with more deaths).
clear
set seed 2024
set obs 1400
generate hospital = cond(_n <= 500, ceil(_n / 100), 5 + ceil((_n - 500) / 300))
generate age = round(rnormal(68, 12))
generate urea = round(exp(rnormal(1.9, .45)), .1)
generate breaths = round(rnormal(23, 5))
generate confused = runiform() < .2

* These five have no bearing on death.
generate male = runiform() < .5
generate smoker = runiform() < .3
generate pulse = round(rnormal(95, 16))
generate sodium = round(rnormal(137, 4))
generate fever = round(rnormal(38.2, .8), .1)

generate died = runiform() < invlogit(-8.1 + .05 * age + .12 * urea + .07 * breaths + .9 * confused + .5 * (hospital > 5))
label variable died "death"

preserve
keep if hospital <= 5
save development, replace
restore
keep if hospital > 5
save elsewhere, replace
