# Makes figures_from_r.json with R's pROC and survey packages. In this folder:
#   rocstata do ../../survey/two_stages.do --save two_stages.dta && Rscript figures_from_r.R && rm two_stages.dta
suppressMessages({library(pROC); library(survey); library(haven); library(jsonlite)})
read <- function(path) as.data.frame(zap_labels(zap_formats(read_dta(path))))
bare <- function(...) unname(c(...))

# Independent subjects. y3 has ties and missing values.
s <- read("../../../../examples/study.dta")
markers <- c("y1", "y2", "y3")
curve <- function(y, rows = TRUE) roc(s$d[rows], s[[y]][rows], levels = c(0, 1), direction = "<", quiet = TRUE)
area <- function(r) bare(auc(r), sqrt(var(r)), ci.auc(r)[c(1, 3)])
exact <- function(part, rest) with(binom.test(part, part + rest), bare(estimate, conf.int))
youden <- function(y) {
  best <- coords(curve(y), "best", ret = c("threshold", "tp", "fn", "fp", "tn"))[1, ]
  with(best, bare(min(s[[y]][which(s[[y]] > threshold)]), exact(tp, fn), exact(tn, fp), tp, fn, fp, tn,
                  exact(tp, fp), exact(tn, fn)))
}
values <- function(y, d) {
  x <- na.omit(s[[y]][s$d == d])
  bare(length(x), quantile(x, c(.5, .25, .75), type = 2))
}
pairs <- t(apply(combn(markers, 2), 2, function(pair) {
  both <- complete.cases(s[pair])
  test <- roc.test(curve(pair[1], both), curve(pair[2], both), method = "delong")
  bare(sum(both), -diff(test$estimate), test$statistic, test$p.value, test$conf.int)
}))
independent <- list(
  participants = lapply(markers, function(y) bare(sum(is.na(s[[y]])), values(y, 1), values(y, 0))),
  areas = lapply(markers, function(y) area(curve(y))),
  youden = lapply(markers, youden),
  differences = cbind(pairs, p.adjust(pairs[, 4], "holm")),
  y3_by_site = lapply(sort(unique(s$site)), function(site) area(curve("y3", s$site == site)))
)

# The survey. The area is taken pair by pair, and linearized by changing each row's weight a little.
d <- read("two_stages.dta")
weighted_area <- function(w, marker, rows) {
  cases <- rows & d$y == 1; controls <- rows & d$y == 0
  wins <- (sign(outer(marker[cases], marker[controls], "-")) + 1) / 2
  drop(w[cases] %*% wins %*% w[controls]) / sum(w[cases]) / sum(w[controls])
}
slopes <- function(marker, rows) sapply(seq_len(nrow(d)), function(i) {
  step <- replace(numeric(nrow(d)), i, .01)
  (weighted_area(d$w + step, marker, rows) - weighted_area(d$w - step, marker, rows)) / .02
})
everyone <- rep(TRUE, nrow(d))
curves <- list(x = list(d$x, everyone), z = list(d$z, everyone), visits = list(d$visits, everyone),
               young = list(d$x, d$older == 0), old = list(d$x, d$older == 1), member = list(d$x, d$member == 1))
for (name in names(curves)) d[[paste0("of_", name)]] <- do.call(slopes, curves[[name]])
design <- function(...) svydesign(data = d, weights = ~w, nest = TRUE, ...)
d$place <- 100 * d$region + d$town
towns <- design(ids = ~town, strata = ~region)
covariance <- function(design, names) unname(vcov(svytotal(reformulate(paste0("of_", names)), design)))
jackknife <- function(names) unname(vcov(withReplicates(
  as.svrepdesign(towns, "JKn"),
  function(w, data) sapply(curves[names], function(each) weighted_area(w, each[[1]], each[[2]]))
)))
three <- c("x", "z", "visits")

# Sensitivity, specificity, PPV, NPV, LR+ and LR- at x >= 0.25, each with its limits.
at_cutpoint <- function(design) {
  df <- degf(design)
  design <- update(design, positive = as.numeric(x >= .25))
  design <- update(design, tp = y * positive, fn = y * (1 - positive), fp = (1 - y) * positive,
                   tn = (1 - y) * (1 - positive))
  share <- function(formula, among) {
    p <- svyciprop(formula, among, method = "xlogit", df = df)
    bare(coef(p), confint(p))
  }
  ratio <- function(log_ratio) {
    found <- svycontrast(svytotal(~tp + fn + fp + tn, design), log_ratio)
    exp(bare(coef(found), confint(found, df = df)))
  }
  c(share(~positive, subset(design, y == 1)), share(~I(1 - positive), subset(design, y == 0)),
    share(~y, subset(design, positive == 1)), share(~I(1 - y), subset(design, positive == 0)),
    ratio(quote(log(tp / (tp + fn) / (fp / (fp + tn))))), ratio(quote(log(fn / (tp + fn) / (tn / (fp + tn))))))
}

write_json(list(
  independent = independent,
  areas = lapply(curves, function(each) weighted_area(d$w, each[[1]], each[[2]])),
  linearized = list(
    rows = covariance(design(ids = ~1), three),
    clusters = covariance(design(ids = ~place), three),
    towns = covariance(towns, three),
    two_stages = covariance(design(ids = ~town + person, strata = ~region + older, fpc = ~towns + people), three),
    by_age = covariance(towns, c("young", "old")),
    member = covariance(towns, "member")
  ),
  jackknife = list(towns = jackknife(three), by_age = jackknife(c("young", "old")), member = jackknife("member")),
  at_cutpoint = list(
    rows = at_cutpoint(design(ids = ~1)),
    unweighted_clusters = at_cutpoint(svydesign(ids = ~place, weights = rep(1, nrow(d)), data = d)),
    towns = at_cutpoint(towns)
  )
), "figures_from_r.json", digits = I(12), auto_unbox = TRUE, pretty = TRUE)
