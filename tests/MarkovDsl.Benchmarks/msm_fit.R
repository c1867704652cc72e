# Usage: msm_fit.R FILE [COVARIATE]. Writes msm's data set cav to FILE, and fits the model of Transplant.cs to it.
# Prints the seconds of a fit at the default tolerance, scaled so that it does not overflow. Then it prints the
# log-likelihood, the estimates and the upper ends of their intervals, from a fit with a tight tolerance.
library(msm)
arguments <- commandArgs(trailingOnly = TRUE)
visits <- cav[c("PTNUM", "years", "state")]
covariates <- NULL
if (length(arguments) > 1) {
  visits$x <- cav[[arguments[2]]]
  covariates <- list("1-2" = ~x, "1-4" = ~x)
}
write.csv(visits, arguments[1], row.names = FALSE)

start <- rbind(c(0, 0.25, 0, 0.25), c(0.166, 0, 0.166, 0.166), c(0, 0.25, 0, 0.25), c(0, 0, 0, 0))
fit <- function(...) {
  msm(state ~ years, subject = PTNUM, data = visits, qmatrix = start, deathexact = 4, covariates = covariates, ...)
}
seconds <- system.time(fit(control = list(fnscale = 4000)))[["elapsed"]]
tight <- fit(center = FALSE, control = list(fnscale = 4000, reltol = 1e-13, maxit = 10000))

free <- tight$paramdata$optpars
estimates <- tight$estimates[free]
high <- estimates + qnorm(0.975) * sqrt(diag(tight$covmat))[free]
natural <- function(values) c(exp(values[1:7]), values[-(1:7)])
cat(format(c(seconds, -tight$minus2loglik / 2, natural(estimates), natural(high)), digits = 12), "\n")
