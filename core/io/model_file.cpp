#include "core/io/model_file.h"

#include <cmath>

#include "core/base/random.h"
#include "core/data/data_checks.h"
#include "core/data/encoder.h"
#include "core/data/file_bytes.h"
#include "core/io/atomic_file.h"
#include "core/io/json.h"

namespace smop {
namespace {

constexpr const char* kModelFormat = "smop-model";
constexpr int kModelVersion = 1;

}  // namespace

void saveModel(const ChosenPoint& chosen, const std::string& path) {
  const FeatureMap& features = *chosen.run->problem.features;
  const Vector coefficients = inOriginalUnits(chosen.method->front.points.col(chosen.point), features.scaling);
  QJsonArray weights;
  QJsonArray names;
  for (Index j = 0; j < features.encoding.featureCount; ++j) {
    weights.append(coefficients[j]);
    names.append(toJson(features.encoding.featureName(j)));
  }
  QJsonArray objectives;
  for (const double value : chosen.method->front.values.col(chosen.point)) objectives.append(value);
  const QJsonObject origin{{"command", toJson(commandLine(chosen.run->spec))},
                           {"point", toJson(chosen.name)},
                           {"groups", toJson(chosen.run->problem.objectiveNames)},
                           {"objectives", objectives}};
  writeFile(path, jsonDocument({{"encoding", toJson(features.encoding)},
                                {"features", names},
                                {"coefficients", weights},
                                {"intercept", coefficients[features.encoding.featureCount]},
                                {"origin", origin}},
                               kModelFormat, kModelVersion, true));
}

Model loadModel(const std::string& path, const Monitor& monitor) {
  const JsonField root = JsonField::open(readDataBytes(path, monitor), path, kModelFormat, kModelVersion);
  Model model{root["encoding"].encoding(), {}};
  const std::vector<JsonField> weights = root["coefficients"].items();
  root["coefficients"].require(std::ssize(weights) == model.encoding.featureCount, "as long as featureCount");
  model.coefficients = Vector::Constant(std::ssize(weights) + 1, root["intercept"].number());
  std::ranges::transform(weights, model.coefficients.begin(), &JsonField::number);
  return model;
}

Predictions predict(const Model& model, const std::string& dataPath, const ReadOptions& options,
                    const Monitor& monitor) {
  const MatchedFile data(dataPath, options, model.encoding, {}, monitor);
  Predictions predictions{"line,probability,prediction\n", data.notices};
  std::vector<const Column*> columns;
  for (const Column& column : data.columns) columns.push_back(&column);
  std::ranges::move(describeFilling(columns, indices(data.file.rowCount())), std::back_inserter(predictions.notices));
  for (Index row = 0; row < data.file.rowCount(); ++row) {
    monitor.execution.throwIfStopped();
    const double margin = marginOf(*data.features, row, model.coefficients);
    predictions.csv += csvLine({std::to_string(data.file.line(row)), exactText(1 / (1 + std::exp(-margin))),
                                margin > 0 ? model.encoding.positive : model.encoding.negative});
  }
  return predictions;
}

}  // namespace smop
