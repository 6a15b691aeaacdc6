* 100 subjects with three rows each. Stata 14 printed its rocreg logs for these.
clear
set seed 1912
set obs 300
generate d = runiform() < .4
generate x = round(runiform(), .01)
generate z = runiform() < .5
generate id = ceil(_n/3)
generate y = round(10 + 2*z + d*(1.2 + .8*x) + (1 + .3*d)*invnormal(runiform()), .01)
generate y2 = round(y + invnormal(runiform()), .01)
save cohort
