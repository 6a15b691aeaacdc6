# Simulates cohort.csv and writes figures.json, the figures of R's survival and riskRegression on it.
# Run it in this folder: Rscript figures.R
suppressMessages({library(survival); library(riskRegression); library(prodlim); library(jsonlite)})

# Whole months and rounded markers give ties in both. Status is 0 if censored, 1 for the event, 2 for a rival.
set.seed(2013)
n <- 240
x <- round(rnorm(n), 1)
grade <- pmin(pmax(round(2.5 + x / 2 + rnorm(n)), 1), 4)
ends <- cbind(runif(n, 0, 70), rexp(n, exp(0.7 * x + 0.3 * grade) / 70), rexp(n, 1 / 120))
time <- ceiling(apply(ends, 1, min))
s <- data.frame(
  time, status = apply(ends, 1, which.min) - 1, x, grade,
  entry = floor(runif(n) * time) * rbinom(n, 1, 0.4), site = sample(3, n, TRUE), family = sample(60, n, TRUE),
  w = sample(4, n, TRUE), shift = round(rnorm(n, 0, 0.3), 2),
  risk = round(1 - exp(-24 * exp(0.9 * x + 0.2 * grade) / 60), 2) * 0.98 + 0.01,
  rough = c(0.2, 0.4, 0.55, 0.7)[grade]
)
write.csv(s, "cohort.csv", row.names = FALSE)
s <- read.csv("cohort.csv")
s$died <- as.numeric(s$status == 1)

tight <- coxph.control(eps = 1e-13, toler.chol = 1e-14, iter.max = 50)
cox <- function(fit) list(b = unname(coef(fit)), V = fit$var, ll = fit$loglik)
plain <- coxph(Surv(time, died) ~ x + grade, s, ties = "breslow", control = tight)
by_site <- coxph(Surv(time, died) ~ x + grade + strata(site), s, ties = "breslow", control = tight)
late <- Surv(entry, time, died) ~ x + grade + strata(site) + offset(shift)
fits <- list(
  breslow = cox(plain),
  efron = cox(coxph(Surv(time, died) ~ x + grade, s, control = tight)),
  strata = cox(by_site),
  late_efron = cox(coxph(late, s, control = tight)),
  late_efron_cluster = cox(coxph(late, s, cluster = family, control = tight)),
  robust = cox(coxph(Surv(time, died) ~ x + grade, s, ties = "breslow", robust = TRUE, control = tight)),
  fweight = cox(coxph(Surv(time, died) ~ x + grade, s, ties = "breslow", weights = w, control = tight)),
  pweight = cox(coxph(Surv(time, died) ~ x + grade, s, ties = "breslow", weights = w / mean(w), robust = TRUE,
                      control = tight))
)

months <- c(6, 12, 24, 36)
zero <- data.frame(x = 0, grade = 0)
curves <- list(
  months = months,
  kaplan_meier = summary(survfit(Surv(time, died) ~ 1, s), months)$surv,
  greenwood = summary(survfit(Surv(time, died) ~ 1, s), months)$std.err,
  late_weighted = summary(survfit(Surv(entry, time, died) ~ 1, s, weights = w), months)$surv,
  basechazard = summary(survfit(plain, zero, ctype = 1), months)$cumhaz,
  basesurv = summary(survfit(plain, zero, stype = 1), months)$surv
)

pairs <- function(found) list(count = colSums(rbind(found$count)), C = found$concordance, se = sqrt(found$var))
both <- concordance(coxph(Surv(time, died) ~ x, s), coxph(Surv(time, died) ~ grade, s))
concordances <- list(
  difference = list(C = sum(c(1, -1) * coef(both)), se = sqrt(sum(c(1, -1) * (vcov(both) %*% c(1, -1))))),
  fit = pairs(concordance(plain)),
  strata = pairs(concordance(by_site)),
  x = pairs(concordance(Surv(time, died) ~ x, s, reverse = TRUE)),
  grade = pairs(concordance(Surv(time, died) ~ grade, s, reverse = TRUE))
)

areas <- function(formula) {
  found <- Score(list(x = s$x, grade = s$grade), formula, s, times = c(12, 24, 36), cause = 1, metrics = "auc",
                 null.model = FALSE)$AUC
  list(score = found$score, contrasts = found$contrasts)
}
brier <- Score(list(risk = s$risk, rough = s$rough), Hist(time, died) ~ 1, s, times = 24)
slope <- coxph(Surv(time, died) ~ log(-log(1 - risk)), s, ties = "breslow", control = tight)

write_json(
  list(
    versions = sapply(c("survival", "riskRegression"), function(name) format(packageVersion(name)), simplify = FALSE),
    fits = fits, curves = curves, concordances = concordances,
    areas = list(censored = areas(Hist(time, died) ~ 1), competing = areas(Hist(time, status) ~ 1)),
    validation = list(
      area = brier$AUC$score, brier = brier$Brier$score, brier_contrasts = brier$Brier$contrasts, slope = cox(slope),
      concordance = pairs(concordance(Surv(time, died) ~ risk, s, reverse = TRUE))
    )
  ),
  "figures.json", digits = I(15), auto_unbox = TRUE, pretty = TRUE
)
