# A whole backtest, against a single fit by the peer.

backtest_input <- function(tiny) {
  list(
    x = 100 * first_rows(five_indices(), tiny, 330),
    window = if (tiny) 300 else 3000, nsim = if (tiny) 200 else 1e4
  )
}

# It also runs in a new process, so it refers to nothing but its argument.
run_backtest <- function(input) {
  rtvine::backtest(
    input$x, input$window, refit = 20, nsim = input$nsim, unit = "percent"
  )
}

job(
  "backtest",
  title = paste(
    "Backtest 742 days on two cores, with 38 selections and 10,000 draws a",
    "day, against one fit of the first window on one"
  ),
  must = 1, cores = 2,
  input = backtest_input, ours = run_backtest,
  peers = list(svines = list(
    prepare = function(input) {
      first <- input$x[seq_len(input$window), ]
      apply(first, 2, function(x) {
        unname(residuals(fit_margin(x), type = "pit"))
      })
    },
    run = function(u) {
      svines::svinecop(u, p = 2, family_set = "parametric", selcrit = "bic")
    }
  )),
  check = function(ours, theirs, input) {
    verdict(
      !any(ours$windows$failed) &&
        nrow(ours$scores) == nrow(input$x) - input$window,
      "%d forecasts from %d fits, mean CRPS %.3f",
      nrow(ours$scores), nrow(ours$windows), mean(ours$scores$crps)
    )
  }
)

measurement(
  "backtest-memory",
  title = "The memory of the whole R process during that backtest",
  run = function(tiny) {
    cost <- with_cores(2, in_new_process(run_backtest, backtest_input(tiny)))
    figure("peak", cost$peak, "MB", at_most = 500)
  }
)
