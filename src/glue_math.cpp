#include <Rcpp/Lightest>

#include "math/parallel.h"

// [[Rcpp::export(rng = false)]]
void cpp_watch_interrupts() {
  rtvine::set_interrupt_poll(Rcpp::checkUserInterrupt);
}

// [[Rcpp::export(rng = false)]]
int cpp_available_cores() { return rtvine::available_cores(); }
