#include "core/run/assessment.h"

#include <algorithm>
#include <filesystem>

#include "core/fairness/picks.h"
#include "core/fairness/pooled_model.h"
#include "core/run/target_units.h"
#include "core/table/file_bytes.h"

namespace smop {
namespace {

Front pooledFrontOf(const RunResult& result, const Dataset& data, const Execution& execution) {
  const Problem problem = dataProblem(data, result.problem, result.spec, execution);
  const Solution pooled = pooledModel(*problem.objectives, result.problem.tradeOff != TradeOff::Groups, execution);
  return inUnits(problem.units, Front{pooled.values, pooled.x, Vector::Constant(1, pooled.omega)});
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
  result.pooled = std::move(baseline);
}

Strings describeChangedFiles(const RunResult& result, const Monitor& monitor) {
  Strings sentences;
  for (const FileStamp& file : result.problem.files) {
    std::error_code unreadable;
    try {
      if (!std::filesystem::is_regular_file(file.path, unreadable)) {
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

PickRule::PickRule(const std::string& text, bool isRegression)
    : name_(trimmed(text.substr(0, text.find("<=")))), isRegression_(isRegression) {
  if (text == "knee" || text == "worst-group") return;
  Strings gaps;
  for (const Measure& gap : gapMeasures(isRegression)) gaps.push_back(gap.key);
  limit_ = text.find("<=") == std::string::npos ? -1 : parseShare(text.substr(text.find("<=") + 2)).value_or(-1);
  const auto found = std::ranges::find(gaps, name_);
  if (found == gaps.end() || limit_ < 0 || (isRegression ? text.ends_with('%') : limit_ > 1)) {
    throw InputError("The rule (--pick) is " + inQuotes(text) + ", but must be knee, worst-group or " +
                     (isRegression ? "rmse_gap<=LIMIT, in the label's units."
                                   : "GAP<=LIMIT, with a LIMIT from 0 to 1 and GAP one of " + join(gaps, ", ") + "."));
  }
  focus_ = static_cast<TradeOff>(found - gaps.begin());
}

std::optional<Index> PickRule::apply(const MethodResult& method) const {
  if (focus_) return pickMostAccurateWithin(method.training, gapOf(*focus_, isRegression_), limit_);
  return name_ == "knee" ? pickKnee(method.front.values) : pickBestWorstGroup(method.training);
}

std::string PickRule::describeNearest(const MethodResult& method) const {
  if (!focus_ || method.training.empty()) return {};
  const Measure gap = gapOf(*focus_, isRegression_);
  const auto nearest = pickSmallestGap(method.training, gap);
  if (!nearest) return " That gap is undefined, as fewer than two groups have rows of the class that it counts.";
  const Outcome& outcome = method.training[*nearest];
  return " The nearest has " +
         (isRegression_ ? roundedText(gap.of(outcome)) + ", at an RMSE of " + roundedText(outcome.rmse())
                        : percentText(gap.of(outcome)) + ", at an accuracy of " + percentText(outcome.accuracy())) +
         ".";
}

std::optional<TradeOff> PickRule::betterTradeOff(const MethodResult& method, TradeOff current) const {
  const bool isDefined = focus_ && pickSmallestGap(method.training, gapOf(*focus_, isRegression_));
  return isDefined && focus_ != current ? focus_ : std::nullopt;
}

}  // namespace smop
