# pROC's stratified bootstrap interval. Arguments: a CSV file, the highest false-positive rate, the markers.
suppressMessages(library(pROC))
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1])
limit <- as.numeric(arguments[2])
for (marker in arguments[-(1:2)]) {
  curve <- roc(data$d, data[[marker]], levels = c(0, 1), direction = "<",
               partial.auc = if (limit < 1) c(1, 1 - limit) else FALSE)
  print(ci.auc(curve, method = "bootstrap", boot.n = 1000, progress = "none"))
  cat("answer", sprintf("%.10f", curve$auc), "\n")
}
