# 1,000 logistic models, each with the area of its predictions and DeLong's interval. Argument: a CSV file.
suppressMessages(library(pROC))
data <- read.csv(commandArgs(trailingOnly = TRUE)[1])
totals <- c(0, 0)
for (size in rep(201:300, 10)) {
  rows <- data[seq_len(size), ]
  p <- fitted(glm(d ~ y1 + y2, binomial, rows))
  totals <- totals + ci.auc(roc(rows$d, p, levels = c(0, 1), direction = "<"), method = "delong")[2:1]
}
cat("answer", sprintf("%.10f", totals / 1000), "\n")
