* A marker that is N(1, 3^2) in controls and N(6, 2^2) in cases, fitted in two
* ways. The seed and the draws are those of example 14 in Stata's [R] rocreg.
clear
set seed 8675309
set obs 500
generate d = runiform() < .25
quietly generate double epsilon = 3*invnormal(runiform()) if d == 0
quietly replace epsilon = 2*invnormal(runiform()) if d == 1
quietly generate double x = 1 + d*5 + epsilon
rocreg d x, probit ml nolog
rocfit d x, continuous(10) nolog
