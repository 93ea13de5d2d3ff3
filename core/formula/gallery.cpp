#include "core/formula/gallery.h"

#include <QFile>
#include <algorithm>
#include <cmath>

#include "core/formula/formula_objectives.h"

#include "core/problem/feasibility.h"

namespace smop {
namespace {

std::string galleryFile(const std::string& name) {
  QFile file(QString::fromStdString(":/smop/problems/" + name));
  return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

/// Along one variable or over two.
std::vector<Vector> gridOver(const Shape& shape) {
  const Index steps = shape.dimension == 1 ? 6000 : 100;
  std::vector<Vector> points;
  for (Index k = 0; k < static_cast<Index>(std::pow(steps + 1, shape.dimension)); ++k) {
    const Eigen::Vector2d shares(k % (steps + 1), k / (steps + 1));
    points.push_back(
        confined(shape, shape.lower + (shape.upper - shape.lower).cwiseProduct(shares.head(shape.dimension) / steps)));
  }
  return points;
}

}  // namespace

const Strings& galleryNames() {
  static const Strings names = split(
      "ZDT1 ZDT2 ZDT3 ZDT4 ZDT6 DTLZ1 DTLZ2 DTLZ3 DTLZ4 DTLZ5 DTLZ6 DTLZ7 Kursawe Viennet BNH SRN TNK CONSTR OSY beam "
      "two-bar-truss welded-beam gear-train spring robust-truss newsvendor cantilever portfolio calibration",
      ' ');
  return names;
}

bool isInGallery(std::string_view name) { return std::ranges::count(galleryNames(), name) > 0; }

std::string galleryText(const std::string& name) { return galleryFile(name + ".problem"); }

bool isAboutRisk(const std::string& name) {
  const std::string text = galleryText(name);
  return text.find("\nrandom ") != std::string::npos || text.find("\ntable ") != std::string::npos;
}

Strings leadingComment(std::string_view text) {
  Strings lines;
  for (; text.starts_with('#'); text.remove_prefix(std::min(text.size() - 1, text.find('\n')) + 1))
    lines.emplace_back(trimmed(text.substr(1, text.find('\n') - 1)));
  return lines;
}

// A front is written as a problem in one or two parameters, whose nondominated points are the front's.
Matrix galleryFront(const std::string& name) {
  const std::string text = galleryFile(name + ".front");
  if (text.empty()) return {};
  const auto front =
      makeFormulaObjectives(std::make_shared<formula::StatedProblem>(formula::compile({{text}})), {}, {0, 1}, 0);
  std::vector<Evaluation> results = front->evaluateFully(gridOver(front->shape()), Need::Values, Execution());
  std::erase_if(results, [&](const Evaluation& at) { return !isFeasible(front->shape(), at); });
  Matrix values(front->count(), std::ssize(results));
  for (Index p = 0; p < values.cols(); ++p) values.col(p) = results[p].values;
  return values;
}

}  // namespace smop
