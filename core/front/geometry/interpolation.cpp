#include "core/front/geometry/interpolation.h"

#include <cmath>
#include <numbers>

namespace smop {
namespace {

/// Fine enough to tell apart the places of some fifty nodes.
constexpr Index kFineGridPoints = 257;

/// A node with less than this share of the best product would magnify the others' errors about tenfold.
constexpr double kLeastShareOfBestProduct = 0.1;

/// For each of some places, the product of its distances to the nodes so far.
struct DistanceProducts {
  Eigen::ArrayXd places;
  Eigen::ArrayXd products = Eigen::ArrayXd::Ones(places.size());

  explicit DistanceProducts(const std::vector<double>& at)
      : places(Eigen::Map<const Eigen::ArrayXd>(at.data(), std::ssize(at))) {}
  void addNode(double node) { products *= (places - node).abs(); }
};

}  // namespace

const std::vector<double>& fineGrid() {
  static const std::vector<double> grid = chebyshevPoints(kFineGridPoints);
  return grid;
}

LagrangeBasis::LagrangeBasis(std::vector<double> nodes)
    : nodes_(std::move(nodes)), weights_(Vector::Ones(std::ssize(nodes_))) {
  for (Index a = 0; a < weights_.size(); ++a) {
    for (Index b = 0; b < weights_.size(); ++b) {
      if (b != a) weights_[a] /= nodes_[a] - nodes_[b];
    }
  }
}

Vector LagrangeBasis::at(double place) const {
  Vector factors(weights_.size());
  for (Index a = 0; a < factors.size(); ++a) {
    if (place == nodes_[a]) return Vector::Unit(factors.size(), a);
    factors[a] = weights_[a] / (place - nodes_[a]);
  }
  factors /= factors.sum();
  return factors;
}

std::vector<double> chebyshevPoints(Index count) {
  std::vector<double> points;
  for (Index k = 0; k < count; ++k)
    points.push_back((1 - std::cos(std::numbers::pi * static_cast<double>(k) / static_cast<double>(count - 1))) / 2);
  return points;
}

std::vector<double> lejaPoints(std::vector<double> nodes, Index count) {
  DistanceProducts grid(fineGrid());
  for (const double node : nodes) grid.addNode(node);
  nodes.clear();
  while (std::ssize(nodes) < count) {
    Index best = 0;
    grid.products.maxCoeff(&best);
    grid.addNode(nodes.emplace_back(grid.places[best]));
  }
  return nodes;
}

std::vector<Index> stableNodes(const std::vector<double>& candidates, Index most) {
  DistanceProducts grid(fineGrid());
  DistanceProducts offered(candidates);
  std::vector<Index> chosen;
  const auto choose = [&](Index k) {
    chosen.push_back(k);
    grid.addNode(candidates[k]);
    offered.addNode(candidates[k]);
  };
  choose(0);
  choose(std::ssize(candidates) - 1);
  offered.products = (offered.places > 0 && offered.places < 1).select(offered.products, 0);
  for (Index best = 0; std::ssize(chosen) < most; choose(best)) {
    if (!(offered.products.maxCoeff(&best) >= kLeastShareOfBestProduct * grid.products.maxCoeff())) break;
  }
  return chosen;
}

}  // namespace smop
