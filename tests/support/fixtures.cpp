#include "tests/support/fixtures.h"

#include "core/data/scaling.h"
#include "core/io/atomic_file.h"
#include "core/table/file_bytes.h"

namespace smop::test {

std::string Folder::write(const std::string& name, std::string_view bytes) const {
  writeFile(path(name), bytes);
  return path(name);
}

std::string contentsOf(const std::string& path) { return readRawFile(path, {}); }

std::string samplePath(const std::string& name) { return SMOP_SAMPLES "/" + name; }

RunSpec specOf(Task task, const std::string& words) {
  Settings settings;
  for (const std::string& word : split(trimmed(words), ' '))
    settings[word.substr(0, word.find('='))].push_back(word.substr(word.find('=') + 1));
  return specFrom(task, settings);
}

RunSpec statedSpec(Task task, const std::string& text, const std::string& words) {
  RunSpec spec = specOf(task, words);
  spec.problem.text = text;
  return spec;
}

Front frontOf(const std::string& text, const std::string& words) {
  return resultOf(statedSpec(Task::Front, text, "method=dmop " + words)).methods[0].front;
}

RunResult resultOf(const RunSpec& spec, int threads) {
  DatasetCache cache;
  return runExperiment(spec, cache, {Execution(threads)});
}

Matrix randomMatrix(Random& random, Index rows, Index columns) {
  Matrix matrix(rows, columns);
  for (double& entry : matrix.reshaped()) entry = random.normal();
  return matrix;
}

Dataset randomDataset(Random& random, const Sizes& groups, Index features, double density) {
  Dataset data;
  auto rows = std::make_shared<SparseRows>();
  rows->columnCount = features;
  for (const Index size : groups) {
    const Vector truth = randomMatrix(random, features, 1);
    std::vector<Index>& members = data.training.groups.emplace_back();
    for (Index k = 0; k < size; ++k) {
      double margin = 2 * random.normal();
      for (Index j = 0; j < features; ++j) {
        const double value = random.uniform() < density ? random.uniform(-1, 2) : 0;
        rows->add(j, value);
        margin += value * truth[j];
      }
      members.push_back(rows->rowCount());
      rows->endRow();
      data.training.labels.push_back(margin > 0 ? 1 : -1);
    }
  }
  data.training.features = rows;
  data.scaling = learnScaling(data.training, Scale::MinMax, Execution());
  return data;
}

std::string refusalOf(const std::function<void()>& act) {
  try {
    act();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(nothing was refused)";
}

}  // namespace smop::test
