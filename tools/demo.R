# Installs rtvine and runs its main job, from prices to a risk figure.
#
#   Rscript tools/demo.R [--installed]
#
# --installed uses the rtvine that is installed. The fan chart is saved as
# rtvine-forecast.png in the working directory.

picture <- file.path(getwd(), "rtvine-forecast.png")
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/install.R")
if (!"--installed" %in% commandArgs(trailingOnly = TRUE)) install_rtvine()

library(rtvine)
set.seed(1)
returns <- log_returns(EuStockMarkets)
fit <- rtvine(returns)
fc <- predict(fit, n.ahead = 10)

print(fit)
cat("\n")
print(fc)
cat("\n")
print(risk(fc, weights = rep(1 / 4, 4), level = 0.99))

grDevices::png(picture, width = 1500, height = 1000, res = 150)
plot(fc)
invisible(grDevices::dev.off())
cat("\nThe fan chart is in", picture, "\n")
