#' Distributions of the innovations
#'
#' Density, distribution function, quantile function and random numbers of the
#' t (`std`) and the generalised error distribution (`ged`), and of the skewed
#' normal (`snorm`), skewed t (`sstd`) and skewed generalised error distribution
#' (`sged`). Names, arguments and defaults are fGarch's.
#'
#' Each distribution has the given mean and standard deviation, whatever its
#' shape. The skewed forms stretch the right half of the symmetric density by
#' `xi` and the left half by `1 / xi` (Fernandez and Steel 1998), and are then
#' standardised again. The GED has a density proportional to
#' \eqn{\exp(-|x / \lambda|^\nu)}: it is Laplace's at `nu = 1` and the normal at
#' `nu = 2`.
#'
#' @param x,q Numeric vector of quantiles.
#' @param p Numeric vector of probabilities.
#' @param n Integer: the number of draws.
#' @param mean,sd Numeric vectors: the mean, and the standard deviation above 0.
#' @param nu Numeric vector: the `shape` of a margin. The degrees of freedom of
#'   the t, above 2, or the exponent of the GED, from 0.05 to 1,000.
#' @param xi Numeric vector: the `skew` of a margin, above 0. Below 1 the left
#'   tail is the longer one.
#' @param log Logical: whether to give the logarithm of the density.
#' @param lower.tail Logical: `FALSE` for the probability above a quantile,
#'   which keeps its digits far in the right tail.
#' @return A numeric vector. The arguments are recycled, and `NA` gives `NA`.
#' @examples
#' qsstd(c(0.01, 0.5, 0.99), nu = 6, xi = 0.9)
#' psstd(-3, nu = 6, xi = 0.9) / pnorm(-3)
#' curve(dsged(x, nu = 1.3, xi = 0.8), -4, 4)
#' sd(rstd(1000, nu = 8))
#' @name innovations
NULL

#' @rdname innovations
#' @export
dsnorm <- function(x, mean = 0, sd = 1, xi = 1.5, log = FALSE) {
  law_density(x, innovation_law("normal", mean, sd, xi = xi), log)
}

#' @rdname innovations
#' @export
psnorm <- function(q, mean = 0, sd = 1, xi = 1.5, lower.tail = TRUE) {
  law_cdf(q, innovation_law("normal", mean, sd, xi = xi), lower.tail)
}

#' @rdname innovations
#' @export
qsnorm <- function(p, mean = 0, sd = 1, xi = 1.5, lower.tail = TRUE) {
  law_quantile(p, innovation_law("normal", mean, sd, xi = xi), lower.tail)
}

#' @rdname innovations
#' @export
rsnorm <- function(n, mean = 0, sd = 1, xi = 1.5) {
  law_sample(n, innovation_law("normal", mean, sd, xi = xi))
}

#' @rdname innovations
#' @export
dstd <- function(x, mean = 0, sd = 1, nu = 5, log = FALSE) {
  law_density(x, innovation_law("student", mean, sd, nu), log)
}

#' @rdname innovations
#' @export
pstd <- function(q, mean = 0, sd = 1, nu = 5, lower.tail = TRUE) {
  law_cdf(q, innovation_law("student", mean, sd, nu), lower.tail)
}

#' @rdname innovations
#' @export
qstd <- function(p, mean = 0, sd = 1, nu = 5, lower.tail = TRUE) {
  law_quantile(p, innovation_law("student", mean, sd, nu), lower.tail)
}

#' @rdname innovations
#' @export
rstd <- function(n, mean = 0, sd = 1, nu = 5) {
  law_sample(n, innovation_law("student", mean, sd, nu))
}

#' @rdname innovations
#' @export
dsstd <- function(x, mean = 0, sd = 1, nu = 5, xi = 1.5, log = FALSE) {
  law_density(x, innovation_law("student", mean, sd, nu, xi), log)
}

#' @rdname innovations
#' @export
psstd <- function(q, mean = 0, sd = 1, nu = 5, xi = 1.5, lower.tail = TRUE) {
  law_cdf(q, innovation_law("student", mean, sd, nu, xi), lower.tail)
}

#' @rdname innovations
#' @export
qsstd <- function(p, mean = 0, sd = 1, nu = 5, xi = 1.5, lower.tail = TRUE) {
  law_quantile(p, innovation_law("student", mean, sd, nu, xi), lower.tail)
}

#' @rdname innovations
#' @export
rsstd <- function(n, mean = 0, sd = 1, nu = 5, xi = 1.5) {
  law_sample(n, innovation_law("student", mean, sd, nu, xi))
}

#' @rdname innovations
#' @export
dged <- function(x, mean = 0, sd = 1, nu = 2, log = FALSE) {
  law_density(x, innovation_law("ged", mean, sd, nu), log)
}

#' @rdname innovations
#' @export
pged <- function(q, mean = 0, sd = 1, nu = 2, lower.tail = TRUE) {
  law_cdf(q, innovation_law("ged", mean, sd, nu), lower.tail)
}

#' @rdname innovations
#' @export
qged <- function(p, mean = 0, sd = 1, nu = 2, lower.tail = TRUE) {
  law_quantile(p, innovation_law("ged", mean, sd, nu), lower.tail)
}

#' @rdname innovations
#' @export
rged <- function(n, mean = 0, sd = 1, nu = 2) {
  law_sample(n, innovation_law("ged", mean, sd, nu))
}

#' @rdname innovations
#' @export
dsged <- function(x, mean = 0, sd = 1, nu = 2, xi = 1.5, log = FALSE) {
  law_density(x, innovation_law("ged", mean, sd, nu, xi), log)
}

#' @rdname innovations
#' @export
psged <- function(q, mean = 0, sd = 1, nu = 2, xi = 1.5, lower.tail = TRUE) {
  law_cdf(q, innovation_law("ged", mean, sd, nu, xi), lower.tail)
}

#' @rdname innovations
#' @export
qsged <- function(p, mean = 0, sd = 1, nu = 2, xi = 1.5, lower.tail = TRUE) {
  law_quantile(p, innovation_law("ged", mean, sd, nu, xi), lower.tail)
}

#' @rdname innovations
#' @export
rsged <- function(n, mean = 0, sd = 1, nu = 2, xi = 1.5) {
  law_sample(n, innovation_law("ged", mean, sd, nu, xi))
}

innovation_law <- function(kernel, mean, sd, nu = 2, xi = 1) {
  check <- function(value, name, allowed, valid) {
    if (!is.numeric(value) || length(value) == 0) {
      stop_argument(name, allowed, value)
    }
    wrong <- !(is.finite(value) & valid(value))
    if (any(wrong)) {
      stop_argument(name, allowed, value[wrong][1])
    }
    as.double(value)
  }
  list(
    kernel = kernel,
    mean = check(mean, "mean", "finite", is.finite),
    sd = check(sd, "sd", "finite and above 0", function(x) x > 0),
    nu = if (kernel == "student") {
      check(nu, "nu", "finite and above 2", function(x) x > 2)
    } else {
      check(nu, "nu", "from 0.05 to 1000", function(x) x >= 0.05 & x <= 1000)
    },
    xi = check(xi, "xi", "finite and above 0", function(x) x > 0)
  )
}

# The result keeps the names and dimensions of `values`.
apply_law <- function(fun, values, name, law, flag) {
  if (!is.numeric(values) && !(is.logical(values) && all(is.na(values)))) {
    stop_argument(name, "numeric", values)
  }
  result <- fun(values, law, flag)
  if (length(result) == length(values)) {
    attributes(result) <- attributes(values)
  }
  result
}

law_density <- function(x, law, log) {
  apply_law(cpp_law_density, x, "x", law, check_flag(log, "log"))
}

law_cdf <- function(q, law, lower_tail) {
  apply_law(cpp_law_cdf, q, "q", law, check_flag(lower_tail, "lower.tail"))
}

law_quantile <- function(p, law, lower_tail) {
  if (is.numeric(p)) {
    ends <- c(min(p, 0, na.rm = TRUE), max(p, 1, na.rm = TRUE))
    if (ends[1] < 0 || ends[2] > 1) {
      stop_argument("p", "from 0 to 1", ends[ends != 0:1][1])
    }
  }
  apply_law(cpp_law_quantile, p, "p", law, check_flag(lower_tail, "lower.tail"))
}

# By inversion. Two uniforms make one with 59 bits, which reaches the far tails.
law_sample <- function(n, law) {
  n <- check_count(if (length(n) > 1) length(n) else n, "n", 0)
  check_draws_limit(c(n = n))
  u <- (floor(2^27 * stats::runif(n)) + stats::runif(n)) / 2^27
  cpp_law_quantile(pmin(u, 1 - 2^-53), law, TRUE)[seq_len(n)]
}
