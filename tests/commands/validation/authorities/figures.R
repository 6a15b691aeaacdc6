# Arguments: the cohort as CSV, a row of counts for each bootstrap sample, and the JSON file to write.
suppressMessages({library(rms); library(riskRegression); library(survey)})
arguments <- commandArgs(trailingOnly = TRUE)
d <- read.csv(arguments[1])
samples <- apply(read.table(arguments[2]), 1, function(counts) rep(seq_along(counts), counts), simplify = FALSE)
tight <- glm.control(epsilon = 1e-13)
logistic <- function(formula, data) glm(formula, binomial, data, control = tight)
last_coefficient <- function(fit) unname(tail(coef(summary(fit)), 1)[1, 1:2])
area <- function(p, y) unname(somers2(p, y)["C"])

# Given risks: val.prob, glm for the errors of the two fits, and Score for those of the area and the Brier score.
scored <- Score(list(old = d$old, new = d$new, coarse = d$coarse), y ~ 1, d["y"], null.model = FALSE)
external <- sapply(c("old", "new", "coarse"), simplify = FALSE, function(name) {
  d$index <- qlogis(d[[name]])
  list(
    val.prob = as.list(val.prob(d[[name]], d$y, pl = FALSE)[c("C (ROC)", "Slope", "Brier", "S:z", "S:p")]),
    slope = last_coefficient(logistic(y ~ index, d)),
    citl = last_coefficient(logistic(y ~ offset(index), d)),
    area = scored$AUC$score[model == name]$AUC,
    area_se = scored$AUC$score[model == name]$se,
    brier_se = scored$Brier$score[model == name]$se
  )
})
new_less_old <- list(
  area = unlist(scored$AUC$contrasts[1, c("delta.AUC", "se", "p")], use.names = FALSE),
  brier = unlist(scored$Brier$contrasts[1, c("delta.Brier", "se", "p")], use.names = FALSE)
)

# The same with sampling weights and clusters.
design <- svydesign(~family, weights = ~weight, data = transform(d, index = qlogis(new), loss = (y - new)^2))
pair <- function(estimate) c(coef(estimate), SE(estimate), use.names = FALSE)
weighted <- list(
  slope = last_coefficient(svyglm(y ~ index, design, family = quasibinomial, control = tight)),
  citl = last_coefficient(svyglm(y ~ offset(index), design, family = quasibinomial, control = tight)),
  oe = pair(svyratio(~y, ~new, design)),
  brier = pair(svymean(~loss, design)),
  brier_scaled = pair(svycontrast(svymean(~loss + y, design), quote(1 - loss / (y * (1 - y)))))
)

# The calibration curve.
at <- c(.05, .1, .2, .4, .6, .8)
smooth <- list(at = at, observed = unname(predict(loess(y ~ new, d, degree = 1, surface = "direct"), data.frame(new = at))))

# rms's own validate, made to take our samples in place of its own.
taken <- 0
sampler <- list2env(list(sample = function(...) samples[[taken <<- taken + 1]]), parent = asNamespace("rms"))
sampler$predab.resample <- `environment<-`(rms::predab.resample, sampler)
validate_on_samples <- `environment<-`(rms:::validate.lrm, sampler)
fit <- lrm(y ~ x1 + x2 + x3 + x4 + smoker, d, x = TRUE, y = TRUE, eps = 1e-10)
validated <- validate_on_samples(fit, B = length(samples), eps = 1e-10)
stopifnot(taken == length(samples))
rms_validate <- sapply(c("Dxy", "Slope", "B"), simplify = FALSE, function(index)
  as.list(validated[index, c("index.orig", "optimism", "index.corrected")]))

# Backward elimination by Wald tests at .2, repeated in each sample. rms's own selection is approximate.
measures <- function(p, y) {
  index <- qlogis(p)
  brier <- mean((y - p)^2)
  c(area = area(p, y), slope = last_coefficient(glm(y ~ index, binomial, control = tight))[1],
    citl = last_coefficient(glm(y ~ offset(index), binomial, control = tight))[1],
    oe = mean(y) / mean(p), brier = brier, brier_scaled = 1 - brier / (mean(y) * (1 - mean(y))))
}
candidates <- c("x1", "x2", "x3", "x4", "smoker")
eliminated <- function(data, terms = candidates) {
  fit <- logistic(reformulate(terms, "y"), data)
  p <- coef(summary(fit))[-1, 4]
  if (max(p) < .2) fit else eliminated(data, terms[-which.max(p)])
}
in_rows <- function(fit, data) measures(predict(fit, data, type = "response"), data$y)
fits <- lapply(samples, function(rows) eliminated(d[rows, ]))
optimism <- mapply(function(fit, rows) in_rows(fit, d[rows, ]) - in_rows(fit, d), fits, samples)
stepwise <- list(
  apparent = as.list(in_rows(eliminated(d), d)),
  optimism = as.list(rowMeans(optimism)),
  selected = unname(rowMeans(sapply(fits, function(fit) candidates %in% names(coef(fit)))))
)

# Leaving out one site at a time, with a probit model.
held_out <- unsplit(lapply(1:4, function(site) predict(
  glm(reformulate(candidates, "y"), binomial("probit"), d[d$site != site, ], control = tight),
  d[d$site == site, ], type = "response")), d$site)
sites <- list(
  each = t(sapply(1:4, function(site) measures(held_out[d$site == site], d$y[d$site == site]))),
  sizes = as.vector(table(d$site)),
  together = as.list(measures(held_out, d$y))
)

versions <- sapply(c("base", "rms", "riskRegression", "survey"), function(name) format(packageVersion(name)), simplify = FALSE)
jsonlite::write_json(
  mget(c("versions", "external", "new_less_old", "weighted", "smooth", "rms_validate", "stepwise", "sites")),
  arguments[3], digits = 12, auto_unbox = TRUE, pretty = TRUE
)
