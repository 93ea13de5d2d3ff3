#include "core/loss/kernels.h"

// Scalable vectors cannot be array elements, and the two x86 sets add nothing for doubles.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/loss/kernels.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h has to come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array drops the attributes of vector types.
HWY_BEFORE_NAMESPACE();
namespace smop::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;
using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;

constexpr Tag kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);
constexpr Index kBlockRows = 48;                // Their margins stay in the first-level cache.
constexpr int kTileRows = kLanes >= 8 ? 6 : 3;  // What fits in 32 or 16 vector registers.

/// A matrix that is read one element at a time, so it can be a transpose at no cost.
struct Strided {
  const double* data;
  Index rowStep;
  Index columnStep;
};

/// c[Rows × Vectors] += a[Rows × depth] · b[depth × Vectors]
template <int Rows, int Vectors>
HWY_INLINE void addTile(Strided a, Index depth, const double* b, double* c, Index cStride) {
  Vec sums[Rows][Vectors];
#pragma GCC unroll 6
  for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
    for (int v = 0; v < Vectors; ++v) sums[r][v] = hn::Zero(kTag);
  }
  for (Index k = 0; k < depth; ++k) {
#pragma GCC unroll 6
    for (int r = 0; r < Rows; ++r) {
      const Vec factor = hn::Set(kTag, a.data[r * a.rowStep + k * a.columnStep]);
#pragma GCC unroll 4
      for (int v = 0; v < Vectors; ++v) {
        sums[r][v] = hn::MulAdd(factor, hn::Load(kTag, b + (k * Vectors + v) * kLanes), sums[r][v]);
      }
    }
  }
#pragma GCC unroll 6
  for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
    for (int v = 0; v < Vectors; ++v) {
      double* const target = c + r * cStride + v * kLanes;
      hn::StoreU(hn::Add(sums[r][v], hn::LoadU(kTag, target)), kTag, target);
    }
  }
}

template <int Vectors>
HWY_NOINLINE void addProduct(Strided a, Index rows, Index depth, const double* b, double* c, Index cStride) {
  Index r = 0;
  for (; r + kTileRows <= rows; r += kTileRows) {
    addTile<kTileRows, Vectors>({a.data + r * a.rowStep, a.rowStep, a.columnStep}, depth, b, c + r * cStride, cStride);
  }
  for (; r < rows; ++r) {
    addTile<1, Vectors>({a.data + r * a.rowStep, a.rowStep, a.columnStep}, depth, b, c + r * cStride, cStride);
  }
}

template <int Vectors>
HWY_INLINE void computeMargins(const RowsView rows, Index first, Index count, const double* points, double* margins) {
  constexpr Index kWidth = Vectors * kLanes;
  if (rows.starts == nullptr) {
    for (Index at = 0; at < count * kWidth; at += kLanes) hn::Store(hn::Zero(kTag), kTag, margins + at);
    addProduct<Vectors>({rows.values + first * rows.width, rows.width, 1}, count, rows.width, points, margins, kWidth);
    return;
  }
  for (Index r = 0; r < count; ++r) {
    Vec sums[Vectors];
    for (Vec& sum : sums) sum = hn::Zero(kTag);
    for (Index at = rows.starts[first + r]; at < rows.starts[first + r + 1]; ++at) {
      const Vec value = hn::Set(kTag, rows.values[at]);
      const double* const point = points + rows.columns[at] * kWidth;
#pragma GCC unroll 4
      for (int v = 0; v < Vectors; ++v) sums[v] = hn::MulAdd(value, hn::Load(kTag, point + v * kLanes), sums[v]);
    }
#pragma GCC unroll 4
    for (int v = 0; v < Vectors; ++v) hn::Store(sums[v], kTag, margins + r * kWidth + v * kLanes);
  }
}

template <int Vectors>
HWY_INLINE void addGradients(const RowsView rows, Index first, Index count, const double* slopes, double* gradients) {
  constexpr Index kWidth = Vectors * kLanes;
  if (rows.starts == nullptr) {
    addProduct<Vectors>({rows.values + first * rows.width, 1, rows.width}, rows.width, count, slopes, gradients,
                        kWidth);
    return;
  }
  for (Index r = 0; r < count; ++r) {
    Vec slope[Vectors];
#pragma GCC unroll 4
    for (int v = 0; v < Vectors; ++v) slope[v] = hn::Load(kTag, slopes + r * kWidth + v * kLanes);
    const Index end = rows.starts[first + r + 1];
    for (Index at = rows.starts[first + r]; at < end; ++at) {
      const Vec value = hn::Set(kTag, rows.values[at]);
      double* const sum = gradients + rows.columns[at] * kWidth;
#pragma GCC unroll 4
      for (int v = 0; v < Vectors; ++v) {
        hn::Store(hn::MulAdd(value, slope[v], hn::Load(kTag, sum + v * kLanes)), kTag, sum + v * kLanes);
      }
    }
  }
}

/// exp(-|z|). Past 700 it would be subnormal, which is slow and adds nothing.
HWY_INLINE Vec decay(Vec z) { return hn::Exp(kTag, hn::Neg(hn::Min(hn::Abs(z), hn::Set(kTag, 700.0)))); }

HWY_INLINE void addTo(double* target, Vec value) { hn::Store(hn::Add(hn::Load(kTag, target), value), kTag, target); }

HWY_INLINE Vec weightOf(const RowsView& rows, Index row) {
  return hn::Set(kTag, rows.weights == nullptr ? 1.0 : rows.weights[row]);
}

/// Adds one vector of lanes' losses, and turns their margins into the loss's slopes.
/// log(1 + e^-z) = max(-z, 0) + log(1 + e^-|z|). Each 1 + e^-|z| lies in [1, 2], so a block's product cannot
/// overflow, and one logarithm serves all its rows, unless they have weights.
template <bool WithSlopes, bool WithWeights>
HWY_INLINE void addBlockLosses(const RowsView& rows, const Panel& panel, Index lane, Index first, Index count,
                               double* margins) {
  const Vec one = hn::Set(kTag, 1.0);
  const Vec size = hn::Load(kTag, panel.sizes + lane);
  const Index step = panel.lanes;
  Vec row = hn::Set(kTag, static_cast<double>(first));
  Vec product = one;
  Vec logarithms = hn::Zero(kTag);
  Vec twiceHinge = hn::Zero(kTag);
  Vec positives = hn::Zero(kTag);
  Vec negatives = hn::Zero(kTag);
  for (Index r = 0; r < count; ++r, row = hn::Add(row, one)) {
    double* const cell = margins + r * step + lane;
    const auto counted = hn::Lt(row, size);
    const Vec z = hn::IfThenElseZero(counted, hn::Load(kTag, cell));
    const Vec small = hn::IfThenElseZero(counted, decay(z));
    const Vec factor = hn::Add(one, small);
    const Vec weight = WithWeights ? weightOf(rows, first + r) : one;
    if constexpr (WithWeights) {
      logarithms = hn::MulAdd(weight, hn::Log(kTag, factor), logarithms);
    } else {
      product = hn::Mul(product, factor);
    }
    twiceHinge = hn::MulAdd(weight, hn::Sub(hn::Abs(z), z), twiceHinge);
    if constexpr (WithSlopes) {
      const Vec miss = hn::Div(hn::IfThenElse(hn::Lt(z, hn::Zero(kTag)), one, small), factor);
      hn::Store(hn::Neg(hn::Mul(weight, miss)), kTag, cell);
    } else {
      positives = hn::Add(positives, hn::IfThenElseZero(hn::Gt(z, hn::Zero(kTag)), weight));
      negatives = hn::Add(negatives, hn::IfThenElseZero(hn::Lt(z, hn::Zero(kTag)), weight));
    }
  }
  addTo(panel.losses + lane,
        hn::MulAdd(hn::Set(kTag, 0.5), twiceHinge, WithWeights ? logarithms : hn::Log(kTag, product)));
  addTo(panel.signs + lane, positives);
  addTo(panel.signs + step + lane, negatives);
}

/// Likewise for the squared loss.
HWY_INLINE void addBlockSquares(const RowsView& rows, const Panel& panel, Index lane, Index first, Index count,
                                double* margins) {
  const Vec size = hn::Load(kTag, panel.sizes + lane);
  Vec squares = hn::Zero(kTag);
  Vec errors = hn::Zero(kTag);
  Vec fourthPowers = hn::Zero(kTag);
  for (Index r = 0; r < count; ++r) {
    double* const cell = margins + r * panel.lanes + lane;
    const Vec error = hn::IfThenElseZero(hn::Lt(hn::Set(kTag, static_cast<double>(first + r)), size),
                                         hn::Sub(hn::Load(kTag, cell), hn::Set(kTag, rows.targets[first + r])));
    const Vec weighted = hn::Mul(weightOf(rows, first + r), error);
    hn::Store(weighted, kTag, cell);
    squares = hn::MulAdd(weighted, error, squares);
    errors = hn::Add(errors, weighted);
    fourthPowers = hn::MulAdd(hn::Mul(weighted, error), hn::Mul(error, error), fourthPowers);
  }
  addTo(panel.losses + lane, hn::Mul(hn::Set(kTag, 0.5), squares));
  addTo(panel.signs + lane, errors);
  addTo(panel.signs + panel.lanes + lane, fourthPowers);
}

HWY_INLINE void addBlockSigmoids(const RowsView& rows, const Panel& panel, Index lane, Index first, Index count,
                                 double* margins) {
  const Vec one = hn::Set(kTag, 1.0);
  const Vec size = hn::Load(kTag, panel.sizes + lane);
  const Vec sharpness = hn::Set(kTag, panel.term.sharpness);
  Vec sum = hn::Zero(kTag);
  for (Index r = 0; r < count; ++r) {
    double* const cell = margins + r * panel.lanes + lane;
    const Vec z = hn::Mul(sharpness, hn::Load(kTag, cell));
    const Vec small = decay(z);
    const Vec large = hn::IfThenElseZero(hn::Lt(hn::Set(kTag, static_cast<double>(first + r)), size),
                                         hn::Div(one, hn::Add(one, small)));
    const Vec lesser = hn::Mul(small, large);
    const Vec weight = weightOf(rows, first + r);
    sum = hn::MulAdd(weight, hn::IfThenElse(hn::Lt(z, hn::Zero(kTag)), lesser, large), sum);
    hn::Store(hn::Mul(hn::Mul(weight, sharpness), hn::Mul(lesser, large)), kTag, cell);
  }
  addTo(panel.losses + lane, sum);
}

HWY_NOINLINE void addBlockTerms(const RowsView rows, const Panel& panel, Index lane, Index first, Index count,
                                double* margins) {
  const bool withSlopes = panel.gradients != nullptr;
  if (panel.term.kind == Term::Kind::Sigmoid) {
    addBlockSigmoids(rows, panel, lane, first, count, margins);
  } else if (rows.targets != nullptr) {
    addBlockSquares(rows, panel, lane, first, count, margins);
  } else if (rows.weights != nullptr) {
    withSlopes ? addBlockLosses<true, true>(rows, panel, lane, first, count, margins)
               : addBlockLosses<false, true>(rows, panel, lane, first, count, margins);
  } else {
    withSlopes ? addBlockLosses<true, false>(rows, panel, lane, first, count, margins)
               : addBlockLosses<false, false>(rows, panel, lane, first, count, margins);
  }
}

template <int Vectors>
void accumulatePanel(const RowsView& rows, Index begin, Index end, const Panel& panel) {
  HWY_ALIGN double block[kBlockRows * Vectors * kLanes];
  for (Index first = begin; first < end; first += kBlockRows) {
    const Index count = HWY_MIN(kBlockRows, end - first);
    computeMargins<Vectors>(rows, first, count, panel.points, block);
    for (Index lane = 0; lane < Vectors * kLanes; lane += kLanes) {
      addBlockTerms(rows, panel, lane, first, count, block);
    }
    if (panel.gradients != nullptr) addGradients<Vectors>(rows, first, count, block, panel.gradients);
  }
}

void accumulateLossesFor(const RowsView& rows, Index begin, Index end, const Panel& panel) {
  constexpr decltype(&accumulatePanel<1>) kByVectors[kPanelVectors] = {accumulatePanel<1>, accumulatePanel<2>,
                                                                       accumulatePanel<3>, accumulatePanel<4>};
  kByVectors[panel.lanes / kLanes - 1](rows, begin, end, panel);
}

HWY_INLINE double rowTimes(const RowsView& rows, Index row, const double* x) {
  double sum = 0;
  if (rows.starts != nullptr) {
    for (Index at = rows.starts[row]; at < rows.starts[row + 1]; ++at) sum += rows.values[at] * x[rows.columns[at]];
    return sum;
  }
  const double* const values = rows.values + row * rows.width;
  Vec sums = hn::Zero(kTag);
  Index j = 0;
  for (; j + kLanes <= rows.width; j += kLanes)
    sums = hn::MulAdd(hn::LoadU(kTag, values + j), hn::LoadU(kTag, x + j), sums);
  for (; j < rows.width; ++j) sum += values[j] * x[j];
  return sum + hn::GetLane(hn::SumOfLanes(kTag, sums));
}

void curvatureWeightsFor(const RowsView& rows, Index begin, Index end, const double* x, double* weights) {
  if (rows.targets != nullptr) {
    for (Index r = begin; r < end; ++r) weights[r - begin] = 1;
    return;
  }
  HWY_ALIGN double block[kBlockRows] = {};
  for (Index first = begin; first < end; first += kBlockRows) {
    const Index count = HWY_MIN(kBlockRows, end - first);
    for (Index r = 0; r < count; ++r) block[r] = rowTimes(rows, first + r, x);
    for (Index r = 0; r < count; r += kLanes) {
      const Vec small = decay(hn::Load(kTag, block + r));
      const Vec factor = hn::Add(hn::Set(kTag, 1.0), small);
      hn::Store(hn::Div(small, hn::Mul(factor, factor)), kTag, block + r);
    }
    for (Index r = 0; r < count; ++r) weights[first - begin + r] = block[r];
  }
}

void accumulateSparseGram(const RowsView rows, Index begin, Index end, const double* weights, double* HWY_RESTRICT gram,
                          Index stride) {
  for (Index r = begin; r < end; ++r) {
    const Index first = rows.starts[r];
    for (Index a = first; a < rows.starts[r + 1]; ++a) {
      const double weighted = weights[r - begin] * rows.values[a];
      double* const column = gram + rows.columns[a] * stride;
      for (Index b = first; b <= a; ++b) column[rows.columns[b]] += weighted * rows.values[b];
    }
  }
}

void accumulateGramFor(const RowsView& rows, Index begin, Index end, const double* weights, double* gram,
                       Index stride) {
  if (rows.starts != nullptr) {
    accumulateSparseGram(rows, begin, end, weights, gram, stride);
    return;
  }
  constexpr Index kWidth = kPanelVectors * kLanes;
  constexpr Index kDepth = 2 * kBlockRows;
  HWY_ALIGN double weighted[kDepth * kWidth];
  for (Index first = begin; first < end; first += kDepth) {
    const Index count = HWY_MIN(kDepth, end - first);
    const double* const block = rows.values + first * rows.width;
    for (Index left = 0; left < rows.width; left += kWidth) {
      const Index filled = HWY_MIN(kWidth, rows.width - left);
      for (Index r = 0; r < count; ++r) {
        const double weight = weights[first - begin + r];
        for (Index j = 0; j < filled; ++j) weighted[r * kWidth + j] = weight * block[r * rows.width + left + j];
        for (Index j = filled; j < kWidth; ++j) weighted[r * kWidth + j] = 0;
      }
      addProduct<kPanelVectors>({block + left, 1, rows.width}, rows.width - left, count, weighted,
                                gram + left * stride + left, stride);
    }
  }
}

Index lanesFor() { return kLanes; }
const char* instructionSetFor() { return hwy::TargetName(HWY_TARGET); }

}  // namespace smop::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smop::kernels {

HWY_EXPORT(lanesFor);
HWY_EXPORT(instructionSetFor);
HWY_EXPORT(accumulateLossesFor);
HWY_EXPORT(curvatureWeightsFor);
HWY_EXPORT(accumulateGramFor);

std::ptrdiff_t lanes() { return HWY_DYNAMIC_DISPATCH(lanesFor)(); }
const char* instructionSet() { return HWY_DYNAMIC_DISPATCH(instructionSetFor)(); }

void accumulateLosses(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const Panel& panel) {
  HWY_DYNAMIC_DISPATCH(accumulateLossesFor)(rows, begin, end, panel);
}

void curvatureWeights(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const double* x,
                      double* weights) {
  HWY_DYNAMIC_DISPATCH(curvatureWeightsFor)(rows, begin, end, x, weights);
  for (std::ptrdiff_t row = begin; row < end && rows.weights != nullptr; ++row)
    weights[row - begin] *= rows.weights[row];
}

void accumulateGram(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const double* weights, double* gram,
                    std::ptrdiff_t stride) {
  HWY_DYNAMIC_DISPATCH(accumulateGramFor)(rows, begin, end, weights, gram, stride);
}

}  // namespace smop::kernels
#endif
// NOLINTEND(modernize-avoid-c-arrays)
