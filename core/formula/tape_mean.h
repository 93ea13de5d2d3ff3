#pragma once

#include "core/formula/term_function.h"

namespace smop::formula {

/// Draws in the order in which one function takes them.
struct OrderedDraws {
  std::shared_ptr<const Matrix> rows;    ///< As from drawsOf.
  std::optional<Index> firstShift;       ///< The column, if there is noise.
  std::vector<std::int32_t> order = {};  ///< Empty where it is that of the rows.
};

/// A model needs its curvature only roughly, and a term's Hessian costs several gradients.
inline constexpr Index kTermsOfHessian = 32;

/// The mean of a tape over draws. Many points share the tape's lanes, so this is quick with few terms, or just one.
/// The tape must outlive it.
std::unique_ptr<FunctionOfTerms> makeTapeMean(const Tape& tape, OrderedDraws draws);

}  // namespace smop::formula
