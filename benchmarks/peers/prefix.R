# The area with pROC's bootstrap interval, from all the rows at once as in Stata's prefix. Argument: a CSV file.
suppressMessages(library(pROC))
data <- read.csv(commandArgs(trailingOnly = TRUE)[1])
curve <- roc(data$d, data$y, levels = c(0, 1), direction = "<")
set.seed(1)
bounds <- ci.auc(curve, method = "bootstrap", boot.n = 1000, boot.stratified = FALSE, progress = "none")
cat("answer", sprintf("%.10f", c(auc(curve), bounds[c(1, 3)])), "\n")
