# 500 bootstrap replicates of a logistic model. Arguments: a CSV file, and "backward" to select terms in each.
suppressMessages(library(rms))
arguments <- commandArgs(trailingOnly = TRUE)
fit <- lrm(d ~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8, read.csv(arguments[1]), x = TRUE, y = TRUE)
set.seed(1)
found <- validate(fit, B = 500, bw = arguments[2] == "backward", rule = "p", type = "individual", sls = .1)
areas <- (found["Dxy", c("index.orig", "index.corrected")] + 1) / 2
cat("\nanswer", sprintf("%.8f", c(areas, found[c("Slope", "B"), "index.corrected"])), "\n")
