# The area with DeLong's interval. Argument: a .dta file.
suppressMessages(library(pROC))
data <- haven::read_dta(commandArgs(trailingOnly = TRUE)[1])
print(ci.auc(roc(data$d, data$y, levels = c(0, 1), direction = "<"), method = "delong"))
