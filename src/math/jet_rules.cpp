#include "math/jet_rules.h"

#include "math/block.h"

namespace rtvine {

void run_sum(double* out, const double* a, const double* b, double sign,
             const SumStep* steps, std::size_t count) {
  for (std::size_t part = 0; part < count; ++part) {
    const SumStep step = steps[part];
    out[part] = (step.left < 0 ? 0 : a[step.left]) +
                (step.right < 0 ? 0 : sign * b[step.right]);
  }
}

void run_product(double* out, const double* a, const double* b,
                 const ProductStep* steps, std::size_t count) {
  double value = 0;
  for (const ProductStep* step = steps; step != steps + count; ++step) {
    value += a[step->left] * b[step->right];
    if (!step->closes_part) continue;
    *out++ = value;
    value = 0;
  }
}

void run_chain(double* out, const double* x, double first, double second,
               const ChainStep* steps, std::size_t count) {
  for (std::size_t part = 0; part < count; ++part) {
    const ChainStep step = steps[part];
    out[part] = (step.own < 0 ? 0 : first * x[step.own]) +
                (step.left < 0 ? 0 : second * x[step.left] * x[step.right]);
  }
}

void run_affine(double* out, const double* x, double scale, double shift,
                std::size_t count) {
  out[0] = scale * x[0] + shift;
  for (std::size_t part = 1; part < count; ++part) out[part] = scale * x[part];
}

void run_blend(double* out, const double* in, bool rows, const SumStep* steps,
               std::size_t count) {
  for (std::size_t part = 0; rows && part < count; ++part) {
    out[part] = steps[part].left < 0 ? 0 : in[steps[part].left];
  }
}

void run_blend(Block* out, const Block* in, Mask rows, const SumStep* steps,
               std::size_t count) {
  const bool everywhere = !any(!rows);
  for (std::size_t part = 0; part < count; ++part) {
    const int from = steps[part].left;
    if (everywhere && from < 0) {
      lanes.fill(out[part], 0);
    } else if (everywhere) {
      out[part] = in[from];
    } else if (from < 0) {
      blend(out[part], Block(0), rows);
    } else {
      blend(out[part], in[from], rows);
    }
  }
}

}  // namespace rtvine
