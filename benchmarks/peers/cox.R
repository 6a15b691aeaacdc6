# A Cox model of five covariates, and the concordance that coxph computes with it. Argument: a CSV file.
library(survival)
data <- data.table::fread(commandArgs(trailingOnly = TRUE)[1])
fit <- coxph(Surv(days, died) ~ x1 + x2 + x3 + x4 + x5, data, ties = "breslow")
cat("answer", sprintf("%.10f", c(coef(fit)[1], sqrt(fit$var[1, 1]), fit$concordance["concordance"])), "\n")
