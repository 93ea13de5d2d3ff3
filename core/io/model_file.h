#pragma once

#include <string>

#include "core/io/chosen_points.h"

// Version 1 lacks the group rule, encoding.isRegression, and the columns' missingCodes, low and high.
namespace smop {

/// A linear model for features in the file's own units. The intercept is the last coefficient.
struct Model {
  Encoding encoding;
  Vector coefficients;
  std::string groupRule = {};   ///< That of its training run; empty in version 1.
  bool namesClassInCsv = true;  ///< Version 1 keeps to the three columns that its predictions have always had.
};

Model modelOf(const ChosenPoint& chosen);
void saveModel(const ChosenPoint& chosen, const std::string& path);
Model loadModel(const std::string& path, const Monitor& monitor);

}  // namespace smop
