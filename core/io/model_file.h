#pragma once

#include <string>

#include "core/io/result_files.h"

namespace smop {

/// A logistic model for features in the file's own units. The intercept is the last coefficient.
struct Model {
  Encoding encoding;
  Vector coefficients;
};

void saveModel(const ChosenPoint& chosen, const std::string& path);
Model loadModel(const std::string& path, const Monitor& monitor);

struct Predictions {
  std::string csv;  ///< line,probability,prediction for each row.
  Strings notices;
};

Predictions predict(const Model& model, const std::string& dataPath, const ReadOptions& options,
                    const Monitor& monitor);

}  // namespace smop
