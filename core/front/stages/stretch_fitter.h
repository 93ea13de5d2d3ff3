#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "core/front/correction/corrector.h"
#include "core/front/geometry/stretch.h"

namespace smop {

/// Cuts the pieces of a two-objective front into stretches, and fills those on which a fit proves true.
///
/// A fit must predict f and the gradients at points that it has not seen, and keep ω within the tolerance all along.
/// One term of each function is also evaluated at every exported point, which finds a kink or hole between the probes.
///
/// A stretch is probed where its polynomial is least certain. Probes that are not critical are corrected, and become
/// nodes. Once they are critical the polynomial stays, and further probes test and improve the fit. A stretch that
/// fails either way is halved, until it is so short that evaluating its points is as cheap.
class StretchFitter {
 public:
  /// One round of probes. Returns the points that they add to the front, or nothing if all stretches are settled.
  /// No stretch crosses a gap with a break.
  std::optional<FrontPoints> probe(const ScaledFront& front, const std::vector<bool>& breaks, Corrector& corrector);

  // These two follow a `probe` of the same front that returned nothing.

  /// For each gap, whether it lies in a stretch that waits to be filled.
  std::vector<bool> fittedGaps(const ScaledFront& front) const;

  struct Filling {
    std::vector<Index> kept;  ///< The points of the front that stay: a filled stretch's nodes would make it uneven.
    FrontPoints added;
  };
  /// Nothing if no stretch waits. If one turns out rough it is halved, and all wait for the next call.
  std::optional<Filling> fill(const ScaledFront& front, const Corrector& corrector);

 private:
  enum class State : std::uint8_t { NeedsShape, Shaped, Fitted, Closed };

  /// The front between two cuts or ends.
  struct Part {
    Index first = 0;  ///< Among the points of the latest front.
    Index last = 0;
    State state = State::NeedsShape;
    std::unique_ptr<Stretch> stretch = nullptr;
    bool shapeIsSlow = false;

    double fitError = kInfinity;

    void close() { *this = {first, last, State::Closed}; }
  };

  void locateParts(const ScaledFront& front, const std::vector<bool>& breaks);
  void shapeParts(const ScaledFront& front, const std::vector<bool>& breaks, const Shape& shape);

  static bool judgeShape(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                         const ScaledFront& front, const FitUnits& units);
  void judgeFit(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                const ScaledFront& front, const FitUnits& units);
  void halve(Part& part, const ScaledFront& front);

  std::map<std::pair<Index, Index>, Part> parts_;  ///< By the ids of their ends.
  std::set<Index> cuts_;                           ///< The ids of the points at which stretches were halved.
  FrontPoints newCuts_;                            ///< Probes to cut at, which the front does not have yet.
  Index probesMade_ = 0;
};

}  // namespace smop
