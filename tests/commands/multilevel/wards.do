* Simulated patients: 24 hospitals of 2 to 4 wards, each with 2 to 11 patients, in no order.
clear
set seed 2602
set obs 24
generate hospital = 3 * _n
generate double effect = rnormal(0, .9)
generate chosen = 1 + mod(_n, 3)
expand 2 + mod(_n, 3)
bysort hospital: generate ward = _n
replace effect = effect + rnormal(0, .8)
expand 2 + floor(10 * runiform())
generate double x = round(rnormal(), .001)
generate kind = 1 + floor(3 * runiform())
generate double shift = round(runiform() - .5, .01)
generate copies = 1 + floor(3 * runiform())
generate y = runiform() < invlogit(-.4 + .8 * x + .5 * (kind == 3) + effect)
generate double order = runiform()
sort order
drop effect order
