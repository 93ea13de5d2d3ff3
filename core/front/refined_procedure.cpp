#include "core/front/refined_procedure.h"

#include <algorithm>

#include "core/base/stopwatch.h"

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
    const bool wasBusy = std::ranges::any_of(stages_, [this](const auto& stage) {
      account().enter(stage->phase());
      return stage->advance(state_);
    });
    if (!wasBusy) progress_.stop = StopReason::NoGapsLeft;
    const bool wasMisled =
        wasOnSample && ((state_.isOnSample() && progress_.log.takeDivergence()) || state_.front().empty());
    if (wasMisled) state_.restartOnAllTerms();
    if (wasOnSample != state_.isOnSample()) stages_ = state_.plan().makeStages(false);
    if (wasMisled) playRound();
  }

  /// The ends come first, and then ever closer points between them. A batch takes about three times as long as all
  /// before it.
  void settle(double seconds) override {
    constexpr Index kGrowth = 4;
    const Stopwatch stopwatch;
    progress_.estimate.reset();
    if (!state_.isOnSample()) return;
    account().ignoreStop();
    account().enter(Phase::Move);
    const FrontPoints sampled = state_.leaveSample();
    Corrector& corrector = state_.corrector();
    const double radius = corrector.context().options.trustRegion.radius;
    const Index last = std::ssize(sampled) - 1;
    std::vector<bool> taken(sampled.size());
    for (Index parts = 1;
         std::ranges::count(taken, false) > 0 && (parts == 1 || kGrowth * stopwatch.seconds() < seconds);
         parts *= kGrowth) {
      std::vector<Guess> guesses;
      for (Index part = 0; part <= parts; ++part) {
        const Index p = last * part / parts;
        if (!taken[p]) guesses.push_back({sampled[p].x, {}, sampled[p].support, radius});
        taken[p] = true;
      }
      // What meets a constraint on a sample need not meet it on all terms.
      state_.add(corrector.shape().constraints.empty() ? corrector.evaluate(guesses)
                                                       : corrector.correct(guesses, {sampled, options_.points}));
    }
    for (const FrontPoint& point : progress_.points) progress_.log.noteOmega(point.omega);
  }

  const Sizes& termsInUse() const override { return state_.shape().termCounts; }
  bool isSearching() const override { return state_.search.isOpen(); }
  double omegaOfArrival() const override { return kEndStrictness * options_.tolerance; }

  FrontState state_;
  Stages stages_;
};

}  // namespace

std::unique_ptr<FrontBuilder> makeRefinedProcedure(FrontPlan plan) {
  return std::make_unique<RefinedProcedure>(std::move(plan));
}

}  // namespace smop
