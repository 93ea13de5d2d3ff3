#include "core/run/assessment.h"

#include <algorithm>
#include <filesystem>

#include "core/base/system.h"
#include "core/fairness/gap_calibration.h"
#include "core/fairness/pooled_model.h"
#include "core/run/pick_rule.h"
#include "core/run/target_units.h"
#include "core/table/file_bytes.h"

namespace smop {
namespace {

Front pooledFrontOf(const RunResult& result, const Dataset& data, const Execution& execution) {
  const Problem problem = dataProblem(data, result.problem, result.spec, execution);
  const Solution pooled = pooledModel(*problem.objectives, problem.pooledShares, execution);
  return inUnits(problem.units, Front{pooled.values, pooled.x, Vector::Constant(1, pooled.omega)});
}

std::string gapNoticeOf(const RunResult& result, const Outcome& pooled, const Dataset& data) {
  constexpr double kOpenGap = 0.02;
  const TradeOff tradeOff = result.problem.tradeOff;
  if (tradeOff == TradeOff::Groups) return {};
  const Measure gap = gapOf(tradeOff, false);
  if (result.spec.task == Task::Solve)
    return "A single run ends at just one point. The whole front shows what closing the " + gap.shortName + " costs.";
  if (gap.of(pooled) <= kOpenGap / 2)
    return "The pooled model's " + gap.shortName + " is only " + gapText(gap.of(pooled)) +
           ", so there is little to trade.";
  double least = kUndefined;
  for (const MethodResult& method : result.methods) {
    for (const Outcome& outcome : method.training) least = std::fmin(least, gap.of(outcome));
  }
  if (!(least > kOpenGap)) return {};
  const auto [group, rows] = thinnestRate(data, tradeOff);
  const double step = 1 / static_cast<double>(rows);
  std::string reason =
      "The groups' rates do not all meet on this front: many rows may share their features, or there may be too many "
      "groups. Fewer groups or a smaller λ can help.";
  if (3 * step > least)
    reason = "A rate of " + data.groupNames[group] + " rests on " + countText(rows, "row") +
             ", so it moves in steps of " + percentText(step) + ".";
  const auto isWhole = [](const MethodResult& method) {
    return method.stop == StopReason::Points || method.stop == StopReason::Complete ||
           method.stop == StopReason::Exhausted;
  };
  if (result.spec.front.procedure != Procedure::Refined || std::ranges::none_of(result.methods, isWhole))
    reason = "Only a finished front of the refined procedure reaches the fair end.";
  return "The real " + gap.shortName + " does not close below " + gapText(least) + ". " + reason;
}

}  // namespace

std::shared_ptr<const Dataset> datasetOf(const RunResult& result, DatasetCache& cache, const Monitor& monitor) {
  auto data = cache.get(result.spec, monitor);
  if (!std::ranges::equal(data->files, result.problem.files, {}, &FileStamp::checksum, &FileStamp::checksum)) {
    refuse(result.spec.problem.title(), "the data has changed since this run.");
  }
  const ProblemInfo now = describeDataset(*data);
  const ProblemInfo& then = result.problem;
  // An earlier release may have used other columns or rows of the same file.
  if (now.dimension != then.dimension || now.groupSizes != then.groupSizes ||
      !data->scaling.factor.isApprox(then.features->scaling.factor) ||
      data->encoding.positive != then.features->encoding.positive) {
    throw InputError("The data is read differently now than when this run was made. Run it again to measure it.");
  }
  return data;
}

void assess(RunResult& result, DatasetCache& cache, const Monitor& monitor) {
  const auto data = datasetOf(result, cache, monitor);
  monitor.report("Fitting the pooled model", -1);
  MethodResult baseline{.name = "Pooled model", .front = pooledFrontOf(result, *data, monitor.execution)};
  const auto measure = [&](MethodResult& method) {
    monitor.report("Measuring accuracy and gaps", -1);
    method.training = measureOutcomes(data->training, data->scaling, method.front.points, monitor.execution);
    if (data->heldOut.count() > 0)
      method.heldOut = measureOutcomes(data->heldOut, data->scaling, method.front.points, monitor.execution);
  };
  std::ranges::for_each(result.methods, measure);
  measure(baseline);
  result.problem.gapNotice = gapNoticeOf(result, baseline.training.front(), *data);
  result.pooled = std::move(baseline);
}

Strings describeChangedFiles(const RunResult& result, const Monitor& monitor) {
  Strings sentences;
  for (const FileStamp& file : result.problem.files) {
    std::error_code unreadable;
    try {
      if (!std::filesystem::is_regular_file(os::pathOf(file.path), unreadable)) {
        sentences.push_back(file.path + " has moved or is gone.");
      } else if (checksumOf(readDataBytes(file.path, monitor)) != file.checksum) {
        sentences.push_back(file.path + " has changed since it was used.");
      }
    } catch (const InputError& error) {
      sentences.emplace_back(error.what());
    }
  }
  return sentences;
}

Explanation explainPoint(const RunResult& result, const MethodResult& method, Index point,
                         std::optional<TradeOff> focus) {
  if (!result.pooled || method.training.empty()) return {};
  return explain(method.training[point], result.pooled->training.front(), result.problem.groupNames,
                 focus.value_or(result.problem.tradeOff));
}

}  // namespace smop
