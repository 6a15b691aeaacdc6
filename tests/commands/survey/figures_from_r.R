# Makes figures_from_r.json with R's survey package. In this folder:
#   rocstata do two_stages.do --save two_stages.dta && Rscript figures_from_r.R && rm two_stages.dta
suppressMessages({library(survey); library(haven); library(jsonlite)})
d <- as.data.frame(zap_formats(read_dta("two_stages.dta")))
d$rate <- ave(d$town, d$region, FUN = max) / d$towns
design <- function(...) svydesign(data = d, weights = ~w, nest = TRUE, ...)
towns <- design(ids = ~town, strata = ~region)
lonely <- design(ids = ~town, strata = ~lonely)

totals <- function(design, lonely.psu = "fail") {
  options(survey.lonely.psu = lonely.psu)
  # Centred at their weighted means, as scores are: only then do R and Stata agree on "centered".
  design <- update(design, a = x - weighted.mean(x, d$w), b = z - weighted.mean(z, d$w))
  unname(vcov(svytotal(~a + b, design)))
}
fit <- function(formula, family, design = towns) {
  model <- svyglm(formula, design, family = family, control = glm.control(1e-14, 100))
  last <- c(seq_along(coef(model))[-1], 1)  # Stata puts the constant last
  list(b = unname(coef(model))[last], se = unname(SE(model))[last])
}
# svyglm uses the expected information. Where the link is not canonical, Stata's observed one differs.
observed <- function(formula, family) {
  b <- coef(svyglm(formula, towns, family = family, control = glm.control(1e-14, 100)))
  X <- model.matrix(formula, d)
  slope <- function(eta) family$mu.eta(eta) * (d$y - family$linkinv(eta)) / family$variance(family$linkinv(eta))
  eta <- drop(X %*% b)
  curvature <- (slope(eta - 1e-5) - slope(eta + 1e-5)) / 2e-5
  influence <- (X * slope(eta)) %*% solve(crossprod(X * d$w * curvature, X))
  last <- c(seq_along(b)[-1], 1)
  list(b = unname(b)[last], se = unname(SE(svytotal(influence, towns)))[last])
}
two_stages <- design(ids = ~town + person, strata = ~region + older, fpc = ~towns + people)
logit <- svyglm(y ~ x + factor(kind), towns, family = quasibinomial, control = glm.control(1e-14, 100))

write_json(list(
  totals = list(
    rows = totals(design(ids = ~1)),
    strata = totals(design(ids = ~1, strata = ~region)),
    towns = totals(towns),
    fpc = totals(design(ids = ~town, strata = ~region, fpc = ~towns)),
    two_stages = totals(two_stages),
    certainty = totals(lonely, "certainty"),
    scaled = totals(lonely, "average"),
    centered = totals(lonely, "adjust")
  ),
  fits = list(
    logit = fit(y ~ x + factor(kind), quasibinomial),
    probit = observed(y ~ x + z, quasibinomial("probit")),
    cloglog = observed(y ~ x, quasibinomial("cloglog")),
    regress = fit(z ~ x + older, gaussian),
    poisson = fit(visits ~ x + offset(log(years)), quasipoisson),
    subpop = fit(y ~ x, quasibinomial, subset(towns, member == 1)),
    two_stages = fit(y ~ x, quasibinomial, two_stages)
  ),
  wald = drop(regTermTest(logit, ~factor(kind), df = Inf)$chisq)
), "figures_from_r.json", digits = I(12), auto_unbox = TRUE, pretty = TRUE)
