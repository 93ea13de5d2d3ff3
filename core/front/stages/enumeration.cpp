#include <algorithm>
#include <numeric>

#include "core/front/discrete/lookout.h"
#include "core/front/discrete/moves.h"
#include "core/front/stages/stages.h"

namespace smop {
namespace {

class EnumerationStage final : public Stage {
  Phase phase() const override { return Phase::Search; }

  bool advance(FrontState& state) override {
    constexpr Index kMostPointsInTask = 1024;
    const Shape& shape = state.shape();
    const auto all = static_cast<Index>(shape.combinations());
    // In a scattered order, so that a run that is cut short has seen all parts. It also soon has a front to sift by.
    auto stride = static_cast<Index>(0.618 * static_cast<double>(all));
    while (std::gcd(stride, all) != 1) ++stride;
    const Index pointsInTask = std::clamp<Index>(pointsPerPass(shape) / 64, 1, kMostPointsInTask);
    for (const Index endOfRound = std::min(all, done_ + pointsPerPass(shape)); done_ < endOfRound;) {
      const Index count = std::min(endOfRound - done_, pointsInTask + 4 * done_);
      harvest_.gather(state, (count + pointsInTask - 1) / pointsInTask, [&](Index task, Lookout& lookout) {
        std::vector<Vector> xs;
        for (Index k = task * pointsInTask; k < std::min(count, (task + 1) * pointsInTask); ++k)
          xs.push_back(withCombination(shape, Vector(shape.dimension), (done_ + k) * stride % all));
        lookout.look(xs);
      });
      done_ += count;
    }
    if (done_ < all) return true;
    if (!harvest_.hasOverflowed())
      state.progress.caveats.coverage = shape.isStochastic() ? Coverage::ExactOnTerms : Coverage::Exact;
    harvest_.conclude(state, StopReason::Complete);
    return true;
  }

  Harvest harvest_;
  Index done_ = 0;
};

}  // namespace

bool isEnumerable(const Evaluator& evaluator) {
  constexpr Index kMostPasses = 24;
  const Shape& shape = evaluator.shape();
  const Index affordable = evaluator.account().fevLeft() / evaluator.termsIn(shape.termCounts);
  return shape.combinations() <= static_cast<double>(std::min(affordable, kMostPasses * pointsPerPass(shape)));
}

std::unique_ptr<Stage> makeEnumerationStage() { return std::make_unique<EnumerationStage>(); }

}  // namespace smop
