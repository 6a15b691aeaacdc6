* Two normal predictors of a binary outcome. Stata 14 printed its logit log for these.
clear
set seed 1402
set obs 200
generate x = invnormal(runiform())
generate z = invnormal(runiform())
generate y = runiform() < invlogit(-.5 + 1.2*x + .5*z)
logit y x z
predict p
save logistic
