#include "core/front/stages/stages.h"
#include "core/front/stages/stretch_fitter.h"

namespace smop {
namespace {

bool probeStretches(StretchFitter& fitter, FrontState& state, const Evaluator* sample) {
  const ScaledFront front = state.scaled();
  std::optional<FrontPoints> found = fitter.probe(front, state.planner().holes(front), state.corrector(), sample);
  if (found) state.add(std::move(*found));
  return found.has_value();
}

class FirstNodesStage final : public Stage {
  Phase phase() const override { return Phase::Outline; }

  bool advance(FrontState& state) override {
    return state.front().size() == 2 && probeStretches(fitter_, state, nullptr);
  }

  StretchFitter fitter_;
};

class FitStage final : public Stage {
 public:
  FitStage(std::shared_ptr<StretchFitter> fitter, std::optional<Evaluator> sample)
      : fitter_(std::move(fitter)), sample_(std::move(sample)) {}

  Phase phase() const override { return Phase::Fit; }

  bool advance(FrontState& state) override {
    return state.front().size() >= 2 && probeStretches(*fitter_, state, sample_ ? &*sample_ : nullptr);
  }

 private:
  std::shared_ptr<StretchFitter> fitter_;
  std::optional<Evaluator> sample_;
};

}  // namespace

std::unique_ptr<Stage> makeFirstNodesStage() { return std::make_unique<FirstNodesStage>(); }

std::unique_ptr<Stage> makeFitStage(std::shared_ptr<StretchFitter> fitter, std::optional<Evaluator> sample) {
  return std::make_unique<FitStage>(std::move(fitter), std::move(sample));
}

}  // namespace smop
