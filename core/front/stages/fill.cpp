#include <algorithm>

#include "core/front/stages/stages.h"
#include "core/front/stages/stretch_fitter.h"

namespace smop {
namespace {

class FillStage final : public Stage {
 public:
  explicit FillStage(std::shared_ptr<StretchFitter> fitter) : fitter_(std::move(fitter)) {}

  Phase phase() const override { return Phase::Fill; }

  bool advance(FrontState& state) override {
    return state.front().size() >= 2 && (evaluateGaps(state) || (fitter_ && takeFittedPoints(state)));
  }

 private:
  bool evaluateGaps(FrontState& state) const {
    const ScaledFront front = state.scaled();
    const std::vector<bool> fitted = fitter_ ? fitter_->fittedGaps(front) : std::vector<bool>(front.size() - 1);
    if (std::ranges::count(fitted, true) == 0) state.progress.estimate.reset();
    return state.tryGuesses(state.planner().fill(front, fitted, state.corrector().context().execution()), false);
  }

  bool takeFittedPoints(FrontState& state) {
    auto filling = fitter_->fill(state.scaled(), state.corrector());
    if (!filling) return false;
    for (FrontPoint& point : filling->added) {
      point.id = state.progress.log.newPointId();
      state.progress.log.noteOmega(point.omega);
    }
    state.front() = takePoints(std::move(state.front()), filling->kept);
    state.add(std::move(filling->added));
    return true;
  }

  std::shared_ptr<StretchFitter> fitter_;
};

}  // namespace

std::unique_ptr<Stage> makeFillStage(std::shared_ptr<StretchFitter> fitter) {
  return std::make_unique<FillStage>(std::move(fitter));
}

}  // namespace smop
