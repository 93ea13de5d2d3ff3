#include "core/front/round_log.h"

#include <algorithm>
#include <cmath>

#include "core/solver/batch.h"

namespace smop {

Work RoundLog::run(const SolverContext& context, std::span<Walk> walks, Index iterations) {
  Work work;
  for (Walk& walk : walks) {
    walk.stream = walksMade_++;
    if (walk.trail && walk.trail->empty()) walk.trail->push_back({walk.x, {}, clock_(work)});
  }
  runWalks(context, walks, iterations, work, [&](const Walk& walk) {
    verdicts_.push_back(walk.verdict);
    if (walk.trail) walk.trail->push_back({walk.x, walk.verdict, clock_(work)});
  });
  const auto diverged = std::ranges::find(walks, StopReason::Unbounded, &Walk::stop);
  if (!unbounded_ && diverged != walks.end()) unbounded_ = diverged->unbounded;
  return work;
}

void RoundLog::summarise(RoundRecord& record, const Sizes& terms) {
  const auto overIterations = [this](const auto& measure) {
    std::vector<double> values;
    for (const Verdict& verdict : verdicts_) values.push_back(measure(verdict));
    return medianAndRange(values);
  };
  record.omega = medianAndRange(omegas_);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto all = static_cast<double>(terms[i]);
    const Band band =
        overIterations([i](const Verdict& v) { return v.sizes[i] > 0 ? static_cast<double>(v.sizes[i]) : kUndefined; });
    record.sizes.push_back(std::isnan(band.middle) ? Band{all, all, all} : band);
  }
  record.radius = overIterations([](const Verdict& verdict) { return verdict.radius; });
  record.accepted = std::ranges::count(verdicts_, true, &Verdict::accepted);
  record.rejected = std::ssize(verdicts_) - record.accepted;
  omegas_.clear();
  verdicts_.clear();
}

}  // namespace smop
