#include "core/front/refined_procedure.h"

#include <algorithm>

#include "core/front/recovery.h"
#include "core/solver/batch.h"

namespace smop {
namespace {

class RefinedProcedure final : public FrontBuilder {
 public:
  explicit RefinedProcedure(FrontPlan plan)
      : FrontBuilder(plan.onAllTerms.evaluator, plan.options),
        state_(std::move(plan), progress_),
        stages_(state_.plan().makeStages(state_.isOnSample())) {}

 private:
  void playRound() override {
    const bool wasOnSample = state_.isOnSample();
    // When little is left, points between the ends are worth more than better ends.
    if (hasSpentHalf_)
      std::ranges::stable_partition(stages_, [](const auto& stage) { return stage->phase() == Phase::Outline; });
    const bool wasBusy = playFirstWithWork();
    state_.salvage = {};
    if (!wasBusy) progress_.stop = isComplete() ? StopReason::Complete : StopReason::Exhausted;
    const bool wasMisled =
        wasOnSample && ((state_.isOnSample() && progress_.log.takeDivergence()) || state_.front().empty());
    if (wasMisled) state_.restartOnAllTerms();
    if (wasOnSample != state_.isOnSample()) stages_ = state_.plan().makeStages(false);
    if (wasMisled) playRound();
  }

  bool playFirstWithWork() {
    return std::ranges::any_of(stages_, [this](const auto& stage) { return play(*stage); });
  }

  /// Exploring, and all work on a sample, leave half of any budget for the true front. Without a point there is
  /// nothing else to spend it on.
  bool play(Stage& stage) {
    const bool isPreliminary = stage.phase() != Phase::Move && (stage.explores() || state_.isOnSample());
    if (isPreliminary && hasSpentHalf_ && !state_.front().empty()) return false;
    const bool isHeldToHalf = isPreliminary && !hasSpentHalf_;
    account().enter(stage.phase());
    account().allow(isHeldToHalf ? 0.5 : 1);
    try {
      return stage.advance(state_);
    } catch (const LimitReached& limit) {
      if (!isHeldToHalf) throw;
      hasSpentHalf_ = true;
      account().allow(1);
      recoverRound(state_);
      if (stage.explores() || state_.search.isOpen()) state_.cutSearch(reasonOf(limit));
      return !state_.front().empty() || playFirstWithWork();
    }
  }

  /// A convex problem's front is connected, so it runs out of points only if it is a single one. Of any other front
  /// nothing shows that no piece is missing.
  bool isComplete() {
    const FrontPoints& front = state_.front();
    return state_.looksConvex && state_.shape().discrete.empty() && front.size() == 1 &&
           omegasOfNonStationary(front, options_.tolerance).empty();
  }

  void settle(double seconds) override {
    if (state_.search.isOpen()) state_.cutSearch(progress_.stop.value_or(StopReason::Request));
    recoverFront(state_, seconds);
  }

  const Sizes& termsInUse() const override { return state_.shape().termCounts; }
  bool isSearching() const override {
    const auto isPending = [this](const auto& stage) { return stage->isPending(state_); };
    return state_.search.isOpen() || (!hasSpentHalf_ && std::ranges::any_of(stages_, isPending));
  }
  double omegaOfArrival() const override { return kEndStrictness * options_.tolerance; }

  FrontState state_;
  Stages stages_;
  bool hasSpentHalf_ = false;
};

}  // namespace

std::unique_ptr<FrontBuilder> makeRefinedProcedure(FrontPlan plan) {
  return std::make_unique<RefinedProcedure>(std::move(plan));
}

}  // namespace smop
