# Makes figures_from_r.json with R's lme4. In this folder:
#   rocstata do wards.do --save wards.dta && Rscript figures_from_r.R && rm wards.dta
suppressMessages({library(lme4); library(haven); library(jsonlite)})
d <- as.data.frame(zap_formats(read_dta("wards.dta")))
control <- glmerControl("bobyqa", tolPwrss = 1e-13, optCtrl = list(rhoend = 1e-11, maxfun = 1e5))

fit <- function(formula, points) {
  model <- glmer(formula, d, binomial, control, nAGQ = points)
  last <- c(seq_along(fixef(model))[-1], 1)  # Stata puts the constant last
  list(
    b = unname(fixef(model))[last],
    se = unname(sqrt(diag(as.matrix(vcov(model)))))[last],
    variances = I(rev(unname(unlist(VarCorr(model))))),  # from the top
    ll = as.numeric(logLik(model)),
    hospitals = ranef(model)$hospital[, 1],
    hospital_errors = sqrt(drop(attr(ranef(model)$hospital, "postVar"))),
    risks = unname(fitted(model))[1:5]
  )
}
write_json(list(
  points_1 = fit(y ~ x + factor(kind) + (1 | hospital), 1),
  points_3 = fit(y ~ x + factor(kind) + (1 | hospital), 3),
  points_7 = fit(y ~ x + factor(kind) + (1 | hospital), 7),
  points_25 = fit(y ~ x + factor(kind) + (1 | hospital), 25),
  offset = fit(y ~ x + offset(shift) + (1 | hospital), 25),
  nested = fit(y ~ x + (1 | hospital / ward), 1)
), "figures_from_r.json", digits = I(10), auto_unbox = TRUE, pretty = TRUE)
