#include "core/io/model_file.h"

#include "core/io/atomic_file.h"
#include "core/io/json.h"
#include "core/run/problem_loader.h"
#include "core/table/file_bytes.h"

namespace smop {
namespace {

constexpr const char* kModelFormat = "smop-model";
constexpr int kModelVersion = 2;

}  // namespace

Model modelOf(const ChosenPoint& chosen) {
  const FeatureMap& features = *chosen.run->problem.features;
  return {features.encoding, inOriginalUnits(chosen.method->front.points.col(chosen.point), features.scaling),
          resolvedImport(chosen.run->spec.problem).group};
}

void saveModel(const ChosenPoint& chosen, const std::string& path) {
  const Model model = modelOf(chosen);
  const Encoding& encoding = model.encoding;
  const Vector& coefficients = model.coefficients;
  QJsonArray weights;
  QJsonArray names;
  for (Index j = 0; j < encoding.featureCount; ++j) {
    weights.append(coefficients[j]);
    names.append(toJson(encoding.featureName(j)));
  }
  QJsonArray objectives;
  for (const double value : chosen.method->front.values.col(chosen.point)) objectives.append(value);
  const QJsonObject origin{{"command", toJson(commandLine(chosen.run->spec))},
                           {"point", toJson(chosen.name)},
                           {"groups", toJson(chosen.run->problem.groupNames)},
                           {"objectives", objectives}};
  writeFile(path, jsonDocument({{"encoding", toJson(encoding)},
                                {"features", names},
                                {"coefficients", weights},
                                {"intercept", coefficients[encoding.featureCount]},
                                {"groupRule", toJson(model.groupRule)},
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
  if (root["groupRule"].exists()) model.groupRule = root["groupRule"].text();
  model.namesClassInCsv = root["version"].integer() > 1;
  return model;
}

}  // namespace smop
