#include "core/front/round_log.h"

#include <algorithm>
#include <cmath>

#include "core/solver/batch.h"

namespace smop {

void RoundLog::run(const SolverContext& context, std::span<Descent> descents, Index iterations) {
  const Account& account = context.evaluator.account();
  for (Descent& descent : descents) {
    descent.stream = descentsMade_++;
    descent.isTraced = descent.trajectory != nullptr;
    if (descent.trajectory && descent.trajectory->empty())
      descent.trajectory->push_back({descent.x, {}, account.work()});
  }
  runDescents(context, descents, iterations, [&](const Descent& descent) {
    steps_.push_back(descent.step);
    if (descent.trajectory) descent.trajectory->push_back({descent.x, descent.step, account.work()});
  });
  const auto diverged = std::ranges::find(descents, StopReason::Unbounded, &Descent::stop);
  if (diverged != descents.end()) noteDivergence(diverged->unbounded);
}

void RoundLog::summarise(RoundRecord& record, const Sizes& terms) {
  const auto overIterations = [this](const auto& measure) {
    std::vector<double> values;
    for (const StepRecord& step : steps_) values.push_back(measure(step));
    return medianAndRange(values);
  };
  record.omega = medianAndRange(omegas_);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto all = static_cast<double>(terms[i]);
    const Band band = overIterations(
        [i](const StepRecord& v) { return v.sizes[i] > 0 ? static_cast<double>(v.sizes[i]) : kUndefined; });
    record.sizes.push_back(std::isnan(band.middle) ? Band{all, all, all} : band);
  }
  record.radius = overIterations([](const StepRecord& step) { return step.radius; });
  record.accepted = std::ranges::count(steps_, true, &StepRecord::accepted);
  record.rejected = std::ssize(steps_) - record.accepted;
  record.terms = totalTerms(terms);
  for (const StepRecord& step : steps_) record.sampledTerms += totalTerms(step.sizes);
  omegas_.clear();
  steps_.clear();
}

}  // namespace smop
