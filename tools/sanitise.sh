#!/usr/bin/env bash
# Runs the tests under GCC's sanitisers, on Linux with an ordinary build of R.
#
#   bash tools/sanitise.sh                    both kinds
#   bash tools/sanitise.sh address [FILTER]   address and undefined behaviour
#   bash tools/sanitise.sh thread [FILTER]    data races
#
# FILTER picks test files: all for address, those on threads for thread. The
# tests' packages must be installed, as Rscript tools/test.R leaves them.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CCACHE_NOHASHDIR=1

# Usage: sanitise KIND RUNTIME FLAGS FILTER
sanitise() {
  local library=$work/$1 reports=$work/$1-reports status=0
  mkdir "$library" "$reports"
  cat >"$work/Makevars" <<MAKEVARS
CXX17 = $(command -v ccache || true) g++ $3
CXX17FLAGS = -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
MAKEVARS
  # The library loads only into a process that starts with the runtime.
  R_MAKEVARS_USER=$work/Makevars Rscript -e 'source("tools/install.R")
    install_rtvine(commandArgs(TRUE), "--no-test-load")' "$library"

  # R keeps its memory to the end, which is no leak. The runtime must find
  # libstdc++ at the start to follow exceptions, and the thread sanitiser
  # needs fixed addresses. It would also report the timer thread of the package
  # cli, which testthat loads.
  R_LIBS=$library${R_LIBS:+:$R_LIBS} \
    ASAN_OPTIONS=detect_leaks=0:log_path=$reports/address \
    UBSAN_OPTIONS=print_stacktrace=1:halt_on_error=1 \
    TSAN_OPTIONS=die_after_fork=0:log_path=$reports/thread \
    OPENBLAS_NUM_THREADS=1 CLI_NO_THREAD=1 \
    R CMD setarch -R env \
    LD_PRELOAD="$(g++ -print-file-name="$2"):$(g++ -print-file-name=libstdc++.so)" \
    "$(R RHOME)/bin/exec/R" --no-echo --no-restore --file=tools/test.R \
    --args --installed "$4" || status=1

  if [ -n "$(ls "$reports")" ]; then
    cat "$reports"/*
    status=1
  fi
  return $status
}

address() {
  sanitise address libasan.so \
    '-fsanitize=address,undefined,float-cast-overflow' "${1:-.}"
}

thread() {
  sanitise thread libtsan.so -fsanitize=thread "${1:-threads}"
}

case ${1:-both} in
  address | thread) "$@" ;;
  both)
    address
    thread
    ;;
  *)
    echo "Usage: tools/sanitise.sh [address | thread] [FILTER]" >&2
    exit 2
    ;;
esac
echo "The sanitisers found nothing."
