# Tests between two models that are not nested. `differences` holds, for each
# row, the log-density of the first model minus that of the second; the first
# has `extra_parameters` more parameters.

# What each correction takes from the difference of the log-likelihoods.
likelihood_corrections <- function(extra_parameters, n) {
  c(0, 1, log(n) / 2) * extra_parameters
}

comparison_fields <- function(statistics, p_values) {
  suffixes <- c("", ".Akaike", ".Schwarz")
  fields <- as.list(c(statistics, p_values))
  names(fields) <- c(paste0("statistic", suffixes), paste0("p.value", suffixes))
  fields
}

# Vuong (1989). Two models with the same densities tie.
vuong_test <- function(differences, extra_parameters,
                       variance = stats::var(differences)) {
  n <- length(differences)
  gain <- sum(differences) - likelihood_corrections(extra_parameters, n)
  statistics <- ifelse(gain == 0, 0, gain / sqrt(n * variance))
  comparison_fields(statistics, 2 * stats::pnorm(-abs(statistics)))
}

# Clarke (2007), two-sided. As in any sign test, rows that tie do not count.
clarke_test <- function(differences, extra_parameters) {
  n <- length(differences)
  thresholds <- likelihood_corrections(extra_parameters, n) / n
  wins <- vapply(thresholds, function(x) sum(differences > x), integer(1))
  losses <- vapply(thresholds, function(x) sum(differences < x), integer(1))
  one_side <- stats::pbinom(pmin(wins, losses), wins + losses, 0.5)
  comparison_fields(wins, pmin(1, 2 * one_side))
}
