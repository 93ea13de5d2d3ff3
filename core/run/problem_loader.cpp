#include "core/run/problem_loader.h"

#include <QDateTime>
#include <QFileInfo>
#include <algorithm>
#include <thread>

#include "core/data/catalogue.h"
#include "core/data/dataset_builder.h"
#include "core/data/synthetic.h"
#include "core/formula/formula.h"
#include "core/formula/test_problems.h"
#include "core/front/dominance.h"
#include "core/problem/group_losses.h"

namespace smop {
namespace {

/// The Pareto set of the noise-free problem, moved by the mean shift and evaluated with the noise.
Matrix knownFrontOf(const TestProblem& problem, const Objectives& objectives, const Matrix& shifts,
                    const Execution& execution) {
  std::vector<Vector> points = problem.paretoSet();
  const Vector meanShift = shifts.rowwise().mean();
  for (Vector& x : points) x -= meanShift;
  const std::vector<Evaluation> results = objectives.evaluateFully(points, Need::Values, execution);
  Matrix values(objectives.count(), std::ssize(results));
  for (Index p = 0; p < values.cols(); ++p) values.col(p) = results[p].values;
  return values(Eigen::all, nondominated(values, Dominance::Distinct));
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
  return readDataFile(resolvedImport(problem).path, problem.data.read, monitor);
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
  const DataFile file = readProblemFile(spec.problem, monitor);
  Dataset data = buildDataset(file, typedColumns(file, key.options, monitor), key.options, spec.seed, monitor);
  if (key.options.path.empty()) data.files.erase(data.files.begin());
  data_ = std::make_shared<const Dataset>(std::move(data));
  key_ = std::move(key);
  return data_;
}

ProblemInfo describeDataset(const Dataset& data) {
  ProblemInfo info{.dimension = data.encoding.featureCount + 1,
                   .objectiveNames = data.groupNames,
                   .features = std::make_shared<FeatureMap>(data.encoding, data.scaling),
                   .heldOutRows = data.heldOut.count(),
                   .notices = data.notices,
                   .files = data.files};
  for (const auto& rows : data.training.groups) info.termCounts.push_back(std::ssize(rows));
  for (FileStamp& file : info.files)
    file.path = QFileInfo(QString::fromStdString(file.path)).absoluteFilePath().toStdString();
  return info;
}

SmoothProblem smoothProblem(const ProblemSpec& problem) {
  if (problem.formulas.empty()) {
    const TestProblem test = testProblem(problem.builtIn, problem.dimension);
    return {{.dimension = test.dimension,
             .termCounts = {},
             .startBox = problem.box.value_or(test.startBox),
             .boundedBelow = true},
            std::ssize(test.functions),
            [functions = test.functions](Index i) { return functions[i]; }};
  }
  Index n = 0;
  for (const std::string& formula : problem.formulas) n = std::max(n, checkFormula(formula).variables);
  return {{.dimension = n, .termCounts = {}, .startBox = problem.box.value_or(Box{-2, 2})},
          std::ssize(problem.formulas),
          [formulas = problem.formulas, n](Index i) { return compileFormula(formulas[i], n); }};
}

Problem loadProblem(const RunSpec& spec, DatasetCache& cache, const Monitor& monitor) {
  const ProblemSpec& problem = spec.problem;
  if (problem.isData()) {
    const auto data = cache.get(spec, monitor);
    monitor.report("Preparing", -1);
    return {std::make_unique<GroupLosses>(*data, problem.ridge, spec.seed, problem.storage, monitor.execution),
            describeDataset(*data)};
  }
  monitor.report("Preparing", -1);
  const SmoothProblem smooth = smoothProblem(problem);
  const Matrix shifts = drawShifts(smooth.shape.dimension, problem.noise(), spec.seed);
  Problem loaded{makeNoisyObjectives(smooth.shape, smooth.count, smooth.functions, shifts, spec.seed), {}};
  loaded.info.dimension = smooth.shape.dimension;
  loaded.info.termCounts = loaded.objectives->shape().termCounts;
  for (Index i = 1; i <= smooth.count; ++i) loaded.info.objectiveNames.push_back("f" + subscriptText(i));
  if (problem.formulas.empty()) {
    loaded.info.knownFront =
        knownFrontOf(testProblem(problem.builtIn, problem.dimension), *loaded.objectives, shifts, monitor.execution);
  }
  return loaded;
}

}  // namespace smop
