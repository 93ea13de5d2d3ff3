#include "core/front/stages/stages.h"
#include "core/front/stages/stretch_fitter.h"

#include <algorithm>

namespace smop {
namespace {

/// Bisects the gaps across which the active set changes, so that the stretches on both sides reach nearly to the place.
bool locateBreakpoints(FrontState& state) {
  const ScaledFront front = state.scaled();
  std::vector<bool> isLeftAlone;
  for (Index gap = 0; gap + 1 < front.size(); ++gap) {
    isLeftAlone.push_back(front.points[gap].activeSet == front.points[gap + 1].activeSet);
  }
  return std::ranges::count(isLeftAlone, false) > 0 &&
         state.tryGuesses(state.planner().fill(front, isLeftAlone, state.corrector().context().execution()), true);
}

class FitStage final : public Stage {
 public:
  explicit FitStage(std::shared_ptr<StretchFitter> fitter) : fitter_(std::move(fitter)) {}

  Phase phase() const override { return Phase::Fit; }

  bool advance(FrontState& state) override {
    return state.front().size() >= 2 && (locateBreakpoints(state) || probe(state));
  }

 private:
  bool probe(FrontState& state) {
    const ScaledFront front = state.scaled();
    std::vector<bool> breaks = state.planner().holes(front);
    for (Index gap = 0; gap + 1 < front.size(); ++gap)
      breaks[gap] = breaks[gap] || front.points[gap].activeSet != front.points[gap + 1].activeSet;
    std::optional<FrontPoints> found = fitter_->probe(front, breaks, state.corrector());
    if (found) state.add(std::move(*found));
    return found.has_value();
  }

  std::shared_ptr<StretchFitter> fitter_;
};

}  // namespace

std::unique_ptr<Stage> makeFitStage(std::shared_ptr<StretchFitter> fitter) {
  return std::make_unique<FitStage>(std::move(fitter));
}

}  // namespace smop
