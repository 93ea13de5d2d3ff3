#include "core/run/problem_loader.h"

#include <QDateTime>
#include <QFileInfo>
#include <algorithm>
#include <thread>

#include "core/data/catalogue.h"
#include "core/data/dataset_builder.h"
#include "core/data/row_selection.h"
#include "core/data/synthetic.h"
#include "core/fairness/gap_calibration.h"
#include "core/formula/formula_objectives.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "core/loss/group_losses.h"
#include "core/metrics/dominance.h"
#include "core/run/problem_text.h"

namespace smop {
namespace {

Matrix frontAmong(const Matrix& values) {
  return values(Eigen::indexing::all, nondominated(values, Dominance::Distinct));
}

/// The Pareto set of the noise-free problem, moved by the mean shift and evaluated with the noise.
Matrix knownFrontOf(std::vector<Vector> points, const Objectives& objectives, const Matrix& shifts,
                    const Execution& execution) {
  const Vector meanShift = shifts.rowwise().mean();
  for (Vector& x : points) x -= meanShift;
  const std::vector<Evaluation> results = objectives.evaluateFully(points, Need::Values, execution);
  Matrix values(objectives.count(), std::ssize(results));
  for (Index p = 0; p < values.cols(); ++p) values.col(p) = results[p].values;
  return frontAmong(values);
}

/// Keeps as many as are evaluated in a fraction of a second, evenly. Returns whether that drops any.
bool thinForTime(std::vector<Vector>& points, Index numbersPerPoint) {
  constexpr Index kMostNumbers = 100'000'000;
  constexpr Index kLeastPoints = 16;
  const Index all = std::ssize(points);
  const Index kept = std::max(kLeastPoints, kMostNumbers / numbersPerPoint);
  if (kept >= all) return false;
  for (Index k = 1; k < kept; ++k) points[k] = points[k * (all - 1) / (kept - 1)];
  points.resize(kept);
  return true;
}

Problem withPlainNames(std::unique_ptr<Objectives> objectives) {
  ProblemInfo info{.dimension = objectives->dimension(), .termCounts = objectives->shape().termCounts};
  for (Index i = 1; i <= objectives->count(); ++i) info.objectiveNames.push_back("f" + subscriptText(i));
  return {std::move(objectives), std::move(info)};
}

using Stated = std::shared_ptr<const formula::StatedProblem>;

Problem loadStatedProblem(const ProblemSpec& problem, const Stated& stated, std::uint64_t seed,
                          const Execution& execution) {
  Problem loaded =
      withPlainNames(makeFormulaObjectives(stated, startBoxOf(problem), problem.termOptions(), seed, execution));
  ProblemInfo& info = loaded.info;
  const Shape& shape = loaded.objectives->shape();
  info.design = {.lower = shape.lower, .upper = shape.upper, .constraints = shape.constraints};
  for (Index i = 0; i < info.objectiveCount(); ++i) {
    const formula::Objective& objective = stated->objectives[i];
    if (!objective.name.empty() && objective.name != "f" + std::to_string(i + 1))
      info.objectiveNames[i] = objective.name;
    if (objective.isMaximised) info.design.maximised.push_back(i);
  }
  for (const DiscreteVariable& variable : shape.discrete) info.design.discrete.push_back(variable.number);
  for (const formula::Variable& variable : stated->variables) info.design.variableNames.push_back(variable.name);
  for (const formula::Constraint& constraint : stated->constraints)
    info.design.constraintNames.push_back(constraint.name);
  for (const formula::Remark& warning : stated->warnings) {
    if (!warning.isLiftedByNoise || problem.noise().width == 0) info.notices.push_back(warning.message);
  }
  for (const auto& file : stated->files) {
    if (!file->path.empty()) info.files.push_back({file->path, file->checksum});
    std::ranges::copy(file->notices, std::back_inserter(info.notices));
  }
  if (problem.data.holdOut > 0 && stated->tables.empty())
    info.notices.emplace_back("--hold-out has no effect, as the problem has no table.");
  std::ranges::move(warningsOnTails(*stated, problem.termOptions()), std::back_inserter(info.notices));
  return loaded;
}

/// The published method's numbers depend on the last digit, so it keeps the functions written by hand. Any other run
/// takes the formulas, and costs what a typed copy of them would.
Problem loadTestProblem(const RunSpec& spec, const Stated& stated, const Execution& execution) {
  const ProblemSpec& problem = spec.problem;
  const TestProblem test = testProblem(problem.builtIn, problem.dimension);
  const bool isSobol = problem.draws == formula::DrawRule::Sobol;
  const Matrix shifts = isSobol && problem.noise().width > 0
                            ? drawsOf(*stated, problem.termOptions(), spec.seed, execution).transpose()
                            : drawShifts(test.dimension, problem.noise(), spec.seed);
  Problem loaded =
      !spec.isAsPublished() || isSobol
          ? loadStatedProblem(problem, stated, spec.seed, execution)
          : withPlainNames(makeNoisyObjectives(
                {.dimension = test.dimension, .termCounts = {}, .startBox = startBoxOf(problem), .boundedBelow = true},
                std::ssize(test.functions), [functions = test.functions](Index i) { return functions[i]; }, shifts,
                spec.seed));
  std::vector<Vector> paretoSet = test.paretoSet();
  if (spec.budget.seconds > 0 && !spec.isAsPublished() && thinForTime(paretoSet, shifts.size())) {
    loaded.info.notices.push_back("The known front has only " + countText(std::ssize(paretoSet), "point") +
                                  ", as evaluating more would outlast the limit on time.");
  }
  loaded.info.knownFront = knownFrontOf(std::move(paretoSet), *loaded.objectives, shifts, execution);
  return loaded;
}

/// The smoothing is part of the problem, so it is the same for all methods and seeds.
GapSmoothing smoothingFor(const Dataset& data, const ProblemSpec& problem, const Monitor& monitor) {
  monitor.report("Smoothing the gap", -1);
  GapObjectives objectives(data, problem.tradeOff, problem.ridge, 0, problem.storage, monitor.execution);
  return calibrateGap(data, problem.tradeOff, objectives, monitor.execution);
}

}  // namespace

ImportOptions resolvedImport(const ProblemSpec& problem) {
  if (!problem.dataset.empty()) return withCatalogueSettings(catalogueEntry(problem.dataset), problem.data);
  ImportOptions options = problem.data;
  if (problem.builtIn == kSyntheticName && options.group.empty()) options.group = kSyntheticGroupRule;
  return options;
}

DataFile readProblemFile(const ProblemSpec& problem, const Monitor& monitor) {
  if (problem.builtIn == kSyntheticName) return parseDataFile(syntheticLoans(), kSyntheticName, {}, monitor);
  if (!problem.dataset.empty())
    return readCatalogueData(catalogueEntry(problem.dataset), resolvedImport(problem), monitor);
  return readDataFile(problem.data.path, problem.data.read, monitor);
}

std::shared_ptr<const Dataset> DatasetCache::get(const RunSpec& spec, const Monitor& monitor) {
  Key key{resolvedImport(spec.problem), spec.problem.data.holdOut > 0 ? spec.seed : 0, {}};
  for (const std::string& path : {key.options.path, key.options.testPath}) {
    const QFileInfo file(QString::fromStdString(path));
    key.sizesAndTimes.push_back(file.exists() ? file.size() : -1);
    key.sizesAndTimes.push_back(file.exists() ? file.lastModified().toMSecsSinceEpoch() : 0);
  }
  // One reader at a time: the next usually wants the same file, and two copies of a large one may not fit.
  while (!mutex_.try_lock()) {
    monitor.report("Reading", -1);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  const std::scoped_lock lock(std::adopt_lock, mutex_);
  if (data_ && key == key_) return data_;
  data_.reset();
  const DataFile file = withSelectedRows(readProblemFile(spec.problem, monitor), key.options, monitor);
  Dataset data = buildDataset(file, typedColumns(file, key.options, monitor), key.options, spec.seed, monitor);
  if (key.options.path.empty()) data.files.erase(data.files.begin());
  data_ = std::make_shared<const Dataset>(std::move(data));
  key_ = std::move(key);
  return data_;
}

ProblemInfo describeDataset(const Dataset& data, TradeOff tradeOff) {
  ProblemInfo info{.dimension = data.encoding.featureCount + 1,
                   .objectiveNames = data.groupNames,
                   .features = std::make_shared<FeatureMap>(data.encoding, data.scaling),
                   .heldOutRows = data.heldOut.count(),
                   .notices = data.notices,
                   .files = data.files,
                   .groupNames = data.groupNames,
                   .tradeOff = tradeOff,
                   .isBalanced = data.training.isBalanced};
  for (const auto& rows : data.training.groups) info.groupSizes.push_back(std::ssize(rows));
  info.termCounts = info.groupSizes;
  if (tradeOff != TradeOff::Groups)
    info.objectiveNames = {"pooled loss + ridge", "smooth " + gapOf(tradeOff, false).shortName + ", squared"};
  for (FileStamp& file : info.files)
    file.path = QFileInfo(QString::fromStdString(file.path)).absoluteFilePath().toStdString();
  return info;
}

Problem dataProblem(const Dataset& data, ProblemInfo info, const RunSpec& spec, const Execution& execution) {
  const ProblemSpec& problem = spec.problem;
  if (info.tradeOff == TradeOff::Groups) {
    auto losses = std::make_unique<GroupLosses>(data, problem.ridge, spec.seed, problem.storage, execution);
    const TargetUnits units = losses->units();
    Vector shares = losses->shares();
    return {std::move(losses), std::move(info), units, std::move(shares)};
  }
  auto objectives =
      std::make_unique<GapObjectives>(data, info.tradeOff, problem.ridge, spec.seed, problem.storage, execution);
  objectives->setSmoothing(info.smoothing);
  info.termCounts = objectives->shape().termCounts;
  return {std::move(objectives), std::move(info), {}, Vector::Unit(2, 0)};
}

Problem loadProblem(const RunSpec& spec, DatasetCache& cache, const Monitor& monitor, Stated stated) {
  const ProblemSpec& problem = spec.problem;
  if (problem.isData()) {
    const auto data = cache.get(spec, monitor);
    monitor.report("Preparing", -1);
    ProblemInfo info = describeDataset(*data, problem.tradeOff);
    if (problem.tradeOff != TradeOff::Groups) info.smoothing = smoothingFor(*data, problem, monitor);
    return dataProblem(*data, std::move(info), spec, monitor.execution);
  }
  monitor.report("Preparing", -1);
  if (!stated) stated = statedProblemOf(problem, monitor);
  const bool isAsBuilt = problem.variables.empty() && problem.constraints.empty();
  if (isTestProblem(problem.builtIn) && isAsBuilt) return loadTestProblem(spec, stated, monitor.execution);
  Problem loaded = loadStatedProblem(problem, stated, spec.seed, monitor.execution);
  if (isInGallery(problem.builtIn) && isAsBuilt && problem.noise().width == 0)
    loaded.info.knownFront = frontAmong(galleryFront(problem.builtIn));
  return loaded;
}

}  // namespace smop
