# The areas of two markers at three times, and their differences. Argument: a CSV file.
suppressMessages({library(survival); library(riskRegression); library(prodlim)})
data <- data.table::fread(commandArgs(trailingOnly = TRUE)[1])
found <- Score(list(x1 = data$x1, x2 = data$x2), Hist(days, died) ~ 1, data, times = c(365, 730, 1825),
               metrics = "auc", null.model = FALSE)$AUC
cat("answer", sprintf("%.10f", c(found$score$AUC[3], found$score$se[3], found$contrasts$se[3])), "\n")
