# The area with DeLong's interval. Argument: a .dta file.
suppressMessages(library(pROC))
data <- haven::read_dta(commandArgs(trailingOnly = TRUE)[1])
bounds <- ci.auc(roc(data$d, data$y, levels = c(0, 1), direction = "<"), method = "delong")
cat("answer", sprintf("%.10f", c(bounds[2], (bounds[3] - bounds[2]) / qnorm(.975), bounds[c(1, 3)])), "\n")
