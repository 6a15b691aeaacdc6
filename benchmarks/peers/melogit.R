# A logit with a random intercept for each site, by seven quadrature points. Argument: a CSV file.
suppressMessages(library(lme4))
data <- read.csv(commandArgs(trailingOnly = TRUE)[1])
fit <- glmer(d ~ x1 + x2 + x3 + x4 + (1 | site), data, binomial, nAGQ = 7)
table <- coef(summary(fit))
cat("answer", sprintf("%.8f", c(table["x1", 1:2], table[1, 1], VarCorr(fit)$site)), "\n")
