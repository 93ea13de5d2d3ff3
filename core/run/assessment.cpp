#include "core/run/assessment.h"

#include <algorithm>
#include <filesystem>

#include "core/data/file_bytes.h"
#include "core/fairness/picks.h"
#include "core/fairness/pooled_model.h"
#include "core/loss/group_losses.h"

namespace smop {

std::shared_ptr<const Dataset> datasetOf(const RunResult& result, DatasetCache& cache, const Monitor& monitor) {
  auto data = cache.get(result.spec, monitor);
  if (!std::ranges::equal(data->files, result.problem.files, {}, &FileStamp::checksum, &FileStamp::checksum)) {
    refuse(result.spec.problem.title(), "the data has changed since this run.");
  }
  return data;
}

void assess(RunResult& result, DatasetCache& cache, const Monitor& monitor) {
  const auto data = datasetOf(result, cache, monitor);
  const ProblemSpec& problem = result.spec.problem;
  monitor.report("Fitting the pooled model", -1);
  const Solution pooled = pooledModel(
      GroupLosses(*data, problem.ridge, result.spec.seed, problem.storage, monitor.execution), monitor.execution);
  MethodResult baseline{.name = "Pooled model", .front = {pooled.values, pooled.x, Vector::Constant(1, pooled.omega)}};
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

PickRule::PickRule(const std::string& text) : name_(trimmed(text.substr(0, text.find("<=")))) {
  if (text == "knee" || text == "worst-group") return;
  Strings gaps;
  for (const Measure& gap : gapMeasures()) gaps.push_back(gap.key);
  limit_ = text.find("<=") == std::string::npos ? -1 : parseShare(text.substr(text.find("<=") + 2)).value_or(-1);
  if (std::ranges::count(gaps, name_) == 0 || limit_ < 0 || limit_ > 1) {
    throw InputError("The rule (--pick) is " + inQuotes(text) +
                     ", but must be knee, worst-group or GAP<=LIMIT, with a LIMIT from 0 to 1 and GAP one of " +
                     join(gaps, ", ") + ".");
  }
}

std::optional<Index> PickRule::apply(const MethodResult& method) const {
  if (name_ == "knee") return pickKnee(method.front.values);
  if (name_ == "worst-group") return pickBestWorstGroup(method.training);
  const std::vector<Measure> gaps = gapMeasures();
  return pickMostAccurateWithin(method.training, *std::ranges::find(gaps, name_, &Measure::key), limit_);
}

}  // namespace smop
