#include "core/front/geometry/provisional_curve.h"
#include "core/front/geometry/stretch.h"
#include "core/front/stages/stages.h"

namespace smop {
namespace {

class OutlineStage final : public Stage {
  Phase phase() const override { return Phase::Outline; }

  bool advance(FrontState& state) override {
    return state.front().size() >= 2 &&
           state.tryGuesses(state.planner().outline(state.scaled(), state.corrector().context().execution()), true);
  }
};

class FirstNodesStage final : public Stage {
  Phase phase() const override { return Phase::Outline; }

  bool advance(FrontState& state) override {
    if (state.front().size() != 2 || std::exchange(isDone_, true)) return false;
    const Stretch chord(state.shape(), state.scaled(), 0, 1, 2);
    std::vector<Guess> guesses;
    for (const double place : chord.nextPlaces(kFirstNodes - 2)) guesses.push_back(chord.guessAt(place));
    return state.tryGuesses(std::move(guesses), true);
  }

  bool isDone_ = false;
};

class PreviewStage final : public Stage {
  Phase phase() const override { return Phase::Outline; }

  bool advance(FrontState& state) override {
    if (state.front().size() < 2 || std::exchange(isDrawn_, true)) return false;
    const ScaledFront front = state.scaled();
    state.progress.estimate = std::make_shared<Matrix>(provisionalCurve(front, state.planner().holes(front)));
    return true;
  }

  bool isDrawn_ = false;
};

}  // namespace

std::unique_ptr<Stage> makeOutlineStage() { return std::make_unique<OutlineStage>(); }
std::unique_ptr<Stage> makeFirstNodesStage() { return std::make_unique<FirstNodesStage>(); }
std::unique_ptr<Stage> makePreviewStage() { return std::make_unique<PreviewStage>(); }

}  // namespace smop
