#pragma once

#include <cstddef>
#include <cstdint>

// The vector loops of the losses, compiled for several instruction sets and chosen at run time.
// They are not a BLAS's: with a lane for each point, one loop serves dense and sparse rows, and the loss is computed
// while the margins are in the cache. Debian 12's OpenBLAS also does not recognise recent CPUs.
// Only plain pointers cross this boundary: an inline function compiled for AVX-512 must not leak out of it.
namespace smop {

/// What is summed over rows, as a function of z = row·point.
struct Term {
  enum class Kind : std::uint8_t {
    Loss,     ///< log(1 + exp(-z)), or ½ (z - target)² for rows with targets.
    Sigmoid,  ///< 1 / (1 + exp(-sharpness · z))
  };

  Kind kind = Kind::Loss;
  double sharpness = 1;
};

}  // namespace smop

namespace smop::kernels {

/// Rows in one of two forms: dense (`starts` is null) or compressed.
struct RowsView {
  std::ptrdiff_t width = 0;
  const double* values = nullptr;
  const std::ptrdiff_t* starts = nullptr;
  const std::uint32_t* columns = nullptr;
  const double* targets = nullptr;
  const double* weights = nullptr;  ///< Each row counts so many times in every sum; or once.
};

inline constexpr int kPanelVectors = 4;

/// Many points against the same rows. Each point has a lane, so every array below ends in a dimension of `lanes`,
/// which is from 1 to kPanelVectors times lanes(). The arrays are aligned for vectors, and results are added to them.
struct Panel {
  std::ptrdiff_t lanes = 0;
  const double* points = nullptr;  ///< width × lanes
  const double* sizes = nullptr;   ///< A lane counts only the rows before its size.
  double* losses = nullptr;        ///< The sum of the terms.
  /// 2 × lanes, filled for a loss without gradients: the rows with z > 0, then < 0. With targets: Σ (z - target),
  /// then Σ (z - target)⁴.
  double* signs = nullptr;
  double* gradients = nullptr;  ///< width × lanes
  Term term = {};
};

/// Doubles in a vector on this CPU.
std::ptrdiff_t lanes();
const char* instructionSet();

void accumulateLosses(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const Panel& panel);

/// The loss's second derivative at row·x times the weight, for each row from `begin`.
void curvatureWeights(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const double* x, double* weights);

/// Adds Σ weight · row rowᵀ to at least the upper triangle of a column-major matrix whose columns are `stride` apart.
/// The stride is the width rounded up to a multiple of kPanelVectors · lanes().
void accumulateGram(const RowsView& rows, std::ptrdiff_t begin, std::ptrdiff_t end, const double* weights, double* gram,
                    std::ptrdiff_t stride);

}  // namespace smop::kernels
