* A simulated survey: 6 regions of 4 to 9 towns, and 2 age groups of 6 people in each town.
clear
set seed 2601
set obs 39
generate region = 1 + (_n > 4) + (_n > 9) + (_n > 15) + (_n > 22) + (_n > 30)
bysort region: generate town = _n
generate towns = 10 + 3 * region
generate double effect = rnormal(0, .6)
expand 12
sort region town, stable
generate person = _n
generate older = mod(person, 2)
generate people = 20 + 5 * town + 10 * older
generate double w = round(towns * people / 30 * (.5 + runiform()), .01)
generate double x = round(rnormal() + effect / 2, .001)
generate kind = 1 + floor(3 * runiform())
generate y = runiform() < invlogit(-.5 + .9 * x + .4 * (kind == 2) + effect)
generate double z = round(2 + x + effect + rnormal(), .001)
generate visits = floor(3 * exp(.3 * x + effect / 2) * runiform())
generate double years = 1 + mod(person, 3)
* No member in region 2, and none in some towns.
generate member = region != 2 & town != 3 & runiform() < .7
* The same regions, but with two towns as strata of their own.
generate lonely = cond(region >= 5 & town == 1, region + 2, region)
drop effect
