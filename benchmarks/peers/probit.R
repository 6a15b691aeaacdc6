# ROC regression with linear adjustment and a cluster bootstrap. Argument: a CSV file.
data <- read.csv(commandArgs(trailingOnly = TRUE)[1])
points <- 1:10 / 11
estimate <- function(rows) {
  controls <- rows[rows$d == 0, ]
  cases <- rows[rows$d == 1, ]
  model <- lm(y1 ~ currage + male, controls)
  rates <- 1 - ecdf(residuals(model))(cases$y1 - predict(model, cases))
  design <- cbind(1, cases$currage, qnorm(rep(points, each = nrow(cases))))
  glm.fit(design, as.numeric(outer(rates, points, "<=")), family = binomial("probit"))$coefficients
}
clusters <- split(seq_len(nrow(data)), data$id)
replicates <- replicate(1000, estimate(data[unlist(sample(clusters, replace = TRUE), use.names = FALSE), ]))
print(apply(replicates, 1, sd))
cat("answer", sprintf("%.10f", estimate(data)), "\n")
