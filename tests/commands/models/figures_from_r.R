# Makes files/figures_from_r.json, which test_generalized.py reads. Run it in this folder with Rscript.
# R reports the expected information and Stata the observed, so the errors here come from numerical derivatives
# of R's own densities. For the canonical links the script checks them against vcov() and the sandwich package.
library(numDeriv)
study <- read.csv("../../../examples/study.csv")
study$count <- study$r1 - 1
study$four <- 4
tight <- glm.control(epsilon = 1e-14, maxit = 200)

figures <- function(fit, density) {
  x <- model.matrix(fit)
  shift <- if (is.null(fit$offset)) 0 else fit$offset
  rows <- function(b) density(fit$family$linkinv(drop(x %*% b) + shift))
  b <- coef(fit)
  bread <- solve(-hessian(function(b) sum(rows(b)), b, method.args = list(d = .02)))
  scores <- jacobian(rows, b)
  robust <- function(s) bread %*% crossprod(s) %*% bread * nrow(s) / (nrow(s) - 1)
  clustered <- robust(rowsum(scores, study$id))
  if (paste(fit$family$family, fit$family$link) %in% c("binomial logit", "poisson log")) {
    stopifnot(all.equal(bread, vcov(fit), 1e-6, check.attributes = FALSE))
    stopifnot(all.equal(clustered, sandwich::vcovCL(fit, study$id, type = "HC0"), 1e-6, check.attributes = FALSE))
  }
  last <- c(seq_along(b)[-1], 1)
  errors <- function(v) unname(sqrt(diag(v)))[last]
  list(
    b = unname(b)[last], oim = errors(bread), robust = errors(robust(scores)), cluster = errors(clustered),
    ll = as.numeric(logLik(fit)), deviance = deviance(fit), pearson = sum(residuals(fit, "pearson")^2),
    means = unname(head(fitted(fit), 3))
  )
}
binary <- function(link, ...) {
  figures(glm(d ~ age + male, binomial(link), study, control = tight, ...), function(p) dbinom(study$d, 1, p, TRUE))
}
counts <- function(fit) figures(fit, function(mean) dpois(study$count, mean, TRUE))
normal <- function(link) {
  fit <- glm(y1 ~ age + male, gaussian(link), study, control = tight)
  figures(fit, function(mean) dnorm(study$y1, mean, sqrt(summary(fit)$dispersion), TRUE))
}

# Firth's estimates by Heinze and Schemper's route: refit to data in which each row is split by its leverage.
firth <- function() {
  x <- model.matrix(~ y1 + male, study[1:40, ])
  y <- study$d[1:40]
  b <- rep(0, 3)
  for (turn in 1:200) {
    p <- plogis(drop(x %*% b))
    h <- hat(x * sqrt(p * (1 - p)), intercept = FALSE)
    b <- glm.fit(rbind(x, x), c(y, 1 - y), c(1 + h / 2, h / 2), family = quasibinomial(), control = tight)$coefficients
  }
  penalized <- function(b) {
    p <- plogis(drop(x %*% b))
    sum(dbinom(y, 1, p, TRUE)) + log(det(crossprod(x * sqrt(p * (1 - p))))) / 2
  }
  errors <- sqrt(diag(solve(-hessian(penalized, b, method.args = list(d = .02)))))
  list(b = unname(b)[c(2, 3, 1)], oim = errors[c(2, 3, 1)], ll = penalized(b))
}

rate <- glm(count ~ age + male + offset(log(w)), poisson, study, control = tight)
jsonlite::write_json(list(
  logit = binary("logit"), probit = binary("probit"), cloglog = binary("cloglog"),
  log = binary("log", start = c(-1, 0, 0)), identity = binary("identity", start = c(.4, 0, 0)),
  grouped = figures(
    glm(cbind(count, four - count) ~ age + male, binomial("probit"), study, control = tight),
    function(p) dbinom(study$count, 4, p, TRUE)
  ),
  rate = c(counts(rate), null = as.numeric(logLik(update(rate, . ~ offset(log(w)))))),
  additive = counts(glm(count ~ age + male, poisson("identity"), study, start = c(1.5, 0, 0), control = tight)),
  normal = normal("identity"), multiplicative = normal("log"), firth = firth()
), "files/figures_from_r.json", digits = 10, auto_unbox = TRUE)
