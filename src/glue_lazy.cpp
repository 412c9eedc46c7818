// Arrays that are computed when they are first read, as R's ALTREP objects. The
// first datum holds the call that gives the values, and the second the values.
#include <Rcpp/Lightest>

// This header needs R's types before it.
#include <R_ext/Altrep.h>

namespace {

R_altrep_class_t lazy_class;

R_xlen_t lazy_length(SEXP x) {
  return static_cast<R_xlen_t>(REAL(VECTOR_ELT(R_altrep_data1(x), 1))[0]);
}

void* lazy_values(SEXP x, Rboolean /*writable*/) {
  if (R_altrep_data2(x) == R_NilValue) {
    SEXP values = Rf_eval(VECTOR_ELT(R_altrep_data1(x), 0), R_BaseEnv);
    if (TYPEOF(values) != REALSXP || Rf_xlength(values) != lazy_length(x)) {
      (Rf_error)("A deferred array does not have the size it announced.");
    }
    R_set_altrep_data2(x, values);
  }
  return REAL(R_altrep_data2(x));
}

const void* lazy_values_or_null(SEXP x) {
  SEXP values = R_altrep_data2(x);
  return values == R_NilValue ? nullptr : REAL(values);
}

}  // namespace

// [[Rcpp::init]]
void register_lazy_arrays(DllInfo* dll) {
  lazy_class = R_make_altreal_class("lazy_array", "rtvine", dll);
  R_set_altrep_Length_method(lazy_class, lazy_length);
  R_set_altvec_Dataptr_method(lazy_class, lazy_values);
  R_set_altvec_Dataptr_or_null_method(lazy_class, lazy_values_or_null);
}

// `call` must give a fresh double vector that nothing else holds.
// [[Rcpp::export(rng = false)]]
SEXP cpp_lazy_array(SEXP call, Rcpp::IntegerVector dim) {
  double length = 1;
  for (const int extent : dim) length *= extent;
  const Rcpp::List recipe = Rcpp::List::create(call, length);
  Rcpp::RObject array = R_new_altrep(lazy_class, recipe, R_NilValue);
  array.attr("dim") = dim;
  return array;
}
