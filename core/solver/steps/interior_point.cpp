#include "core/solver/steps/interior_point.h"

#include <algorithm>
#include <cmath>

#include "core/solver/steps/elastic_program.h"

namespace smop {
namespace {

/// A row that has to hold costs this many times the most that its multiplier can be.
constexpr double kHardness = 4;

double largestEntryOf(const SparseVector& vector) {
  double largest = 0;
  for (const auto& [place, value] : vector) largest = std::max(largest, std::abs(value));
  return largest;
}

/// Writes a model as an elastic program, in units that make its numbers about 1, and reads the solution back.
///
/// The program's variables are the steps that are free to move, a bound on each kink, and one on group 0.
class Epigraph {
 public:
  explicit Epigraph(const PiecewiseModel& model) : model_(model) {
    chooseVariables();
    addKinks();
    addPieces();
    addHessian();
  }

  PiecewiseStep solve(const Execution& execution) {
    constexpr int kMostConvexifications = 3;
    ElasticSolution solution = solveElastic(program_, execution);
    // Without convexity the path may end in a local minimum that is worse than staying. More curvature keeps it near.
    for (int k = 0; k < kMostConvexifications && solution.largestShift > 0 && isWorseThanStaying(solution); ++k) {
      for (Index j = 0; j < program_.low.size(); ++j)
        program_.hessian.entries.push_back({j, j, 4 * solution.largestShift});
      solution = solveElastic(program_, execution);
    }
    return {stepOf(solution), weightsOf(solution), kinkMultipliersOf(solution)};
  }

 private:
  /// A row is a piece times this factor.
  struct Source {
    Index row = -1;
    double factor = 0;
  };

  void chooseVariables() {
    constexpr double kSteepest = 1e3;  // A root at 0 is so steep that it would drown all else.
    const Index n = model_.low.size();
    const Index objectives = std::ranges::count(model_.groups, 0);
    Vector steepness = Vector::Zero(n);
    for (const SparseVector& slope : std::span(model_.slopes).first(objectives)) {
      for (const auto& [j, value] : slope) steepness[j] = std::max(steepness[j], std::abs(value));
    }
    const Vector reach = model_.high.cwiseMax(-model_.low);
    units_ = reach.cwiseMin(1).cwiseQuotient((steepness / kSteepest).cwiseMax(1));
    places_.assign(n, -1);
    for (Index j = 0; j < n; ++j) {
      if (!(reach[j] > 0)) continue;
      places_[j] = std::ssize(free_);
      free_.push_back(j);
    }
    program_.low = model_.low.cwiseQuotient(units_)(free_);
    program_.high = model_.high.cwiseQuotient(units_)(free_);
    for (const SparseVector& slope : model_.slopes) slopes_.push_back(inUnits(slope));
    variables_ = std::ssize(free_);
  }

  SparseVector inUnits(const SparseVector& slope) const {
    SparseVector scaled;
    for (const auto& [j, value] : slope) {
      if (places_[j] >= 0) scaled.emplace_back(places_[j], units_[j] * value);
    }
    return scaled;
  }

  /// The most that a slope adds within the box.
  double reachOf(const SparseVector& slope) const {
    double reach = 0;
    for (const auto& [j, value] : slope) reach += value * (value > 0 ? program_.high : program_.low)[j];
    return reach;
  }

  Source addRow(double level, SparseVector slope, double unit, double least, double most) {
    for (auto& [j, value] : slope) value /= unit;
    program_.rows.push_back({level / unit, std::move(slope), least, most});
    return {std::ssize(program_.rows) - 1, 1 / unit};
  }

  /// The prices of their rows are set with the pieces that use them.
  void addKinks() {
    for (std::size_t k = 0; k < model_.kinks.size(); ++k) {
      const std::vector<Kink::Piece>& pieces = model_.kinks[k].pieces;
      std::vector<Source>& sources = ofKinks_.emplace_back(pieces.size());
      std::vector<SparseVector> slopes(pieces.size());
      std::vector<std::size_t> reachable;
      double unit = 0;
      for (std::size_t p = 0; p < pieces.size(); ++p) {
        slopes[p] = inUnits(pieces[p].slope);
        if (pieces[p].level + reachOf(slopes[p]) < 0 && !slopes[p].empty()) continue;
        reachable.push_back(p);
        unit = std::max(unit, largestEntryOf(slopes[p]));
      }
      if (unit == 0) continue;
      for (const std::size_t p : reachable) {
        slopes[p].emplace_back(variables_, -unit);
        sources[p] = addRow(pieces[p].level, std::move(slopes[p]), unit, 0, 0);
      }
      for (const auto& [piece, factor] : model_.usesOfKinks[k]) slopes_[piece].emplace_back(variables_, factor * unit);
      ++variables_;
    }
  }

  bool isOppositeOfLast(Index piece) const {
    return piece < model_.levels.size() && model_.groups[piece] > 0 &&
           model_.groups[piece] == model_.groups[piece - 1] && model_.levels[piece] == -model_.levels[piece - 1] &&
           std::ranges::equal(model_.slopes[piece], model_.slopes[piece - 1],
                              [](const auto& a, const auto& b) { return a.first == b.first && a.second == -b.second; });
  }

  void addPieces() {
    const Index objectives = std::ranges::count(model_.groups, 0);
    const Index rowsOfKinks = std::ssize(program_.rows);
    // The least steep, as that may be the one that matters. The model's values are about 1 at most.
    valueUnit_ = 1;
    for (Index k = 0; k < objectives; ++k) {
      if (const double size = largestEntryOf(slopes_[k]); size > 0) valueUnit_ = std::min(valueUnit_, size);
    }
    program_.costs = Vector::Unit(variables_ + 1, variables_);
    ofPieces_.resize(model_.levels.size());
    for (Index k = 0; k < model_.levels.size(); ++k) {
      if (k < objectives) slopes_[k].emplace_back(variables_, -valueUnit_);
      const double unit = largestEntryOf(slopes_[k]);
      if (unit == 0 || (k > 0 && isOppositeOfLast(k))) continue;
      const double price = (k < objectives ? kHardness : 1) * unit / valueUnit_;
      ofPieces_[k] = addRow(model_.levels[k], std::move(slopes_[k]), unit, isOppositeOfLast(k + 1) ? -price : 0, price);
    }

    Vector prices = Vector::Ones(variables_ + 1);
    for (const ElasticProgram::Row& row : std::span(program_.rows).subspan(rowsOfKinks)) {
      for (const auto& [j, value] : row.slope) prices[j] += kHardness * row.most * value;
    }
    for (ElasticProgram::Row& row : std::span(program_.rows).first(rowsOfKinks))
      row.most = prices[row.slope.back().first];
  }

  void addHessian() {
    const auto add = [this](Index row, Index column, double value) {
      if (value != 0 && places_[row] >= 0 && places_[column] >= 0)
        program_.hessian.entries.push_back({places_[row], places_[column], value});
    };
    const StructuredHessian& hessian = model_.hessian;
    for (Index column = 0; column < hessian.dense.cols(); ++column) {
      for (Index row = 0; row <= column; ++row) add(row, column, hessian.dense(row, column));
    }
    for (const auto& [row, column, value] : hessian.entries) add(row, column, value);
    for (const auto& [factor, vector] : hessian.terms) program_.hessian.terms.push_back({factor, vector(free_)});
    program_.hessian.scale(units_(free_) / std::sqrt(valueUnit_));
  }

  Vector stepOf(const ElasticSolution& solution) const {
    Vector step = Vector::Zero(model_.low.size());
    for (Index k = 0; const Index j : free_) {
      const double y = solution.y[k];
      step[j] = y <= program_.low[k] ? model_.low[j] : y >= program_.high[k] ? model_.high[j] : units_[j] * y;
      ++k;
    }
    return step;
  }

  bool isWorseThanStaying(const ElasticSolution& solution) const {
    constexpr double kRounding = 1e-7;  // Mostly that of the steep penalties.
    return model_.valueAt(stepOf(solution)) > model_.valueAt(Vector::Zero(model_.low.size())) + kRounding * valueUnit_;
  }

  /// What is left of a multiplier that is 0 at the solution.
  static double cleaned(double multiplier) {
    constexpr double kTrace = 1e-11;
    return std::abs(multiplier) < kTrace ? 0 : multiplier;
  }

  Vector weightsOf(const ElasticSolution& solution) const {
    Vector weights = Vector::Zero(model_.levels.size());
    for (Index k = 0, first = 0; k < weights.size(); ++k) {
      if (k > 0 && model_.groups[k] != model_.groups[k - 1]) weights[first = k] = 1;
      const auto [row, factor] = ofPieces_[k];
      if (row < 0) continue;
      const double weight = cleaned(solution.multipliers[row]) * factor * valueUnit_;
      weights[weight < 0 && program_.rows[row].least < 0 ? k + 1 : k] = std::abs(weight);
      if (first > 0) weights[first] -= std::abs(weight);
    }
    return weights.cwiseMax(0).cwiseMin(1);
  }

  KinkMultipliers kinkMultipliersOf(const ElasticSolution& solution) const {
    KinkMultipliers all;
    for (const std::vector<Source>& sources : ofKinks_) {
      Vector multipliers(sources.size());
      for (Index p = 0; const Source& source : sources)
        multipliers[p++] = source.row < 0 ? 0 : cleaned(solution.multipliers[source.row]);
      all.push_back(multipliers.sum() > 0 ? Vector(multipliers / multipliers.sum()) : Vector());
    }
    return all;
  }

  const PiecewiseModel& model_;
  ElasticProgram program_;
  std::vector<Index> free_;
  std::vector<Index> places_;  ///< Of the model's variables among the free ones, or -1.
  Vector units_;
  double valueUnit_ = 1;
  Index variables_ = 0;               ///< So far.
  std::vector<SparseVector> slopes_;  ///< Of the pieces, in the program's variables.
  std::vector<Source> ofPieces_;
  std::vector<std::vector<Source>> ofKinks_;
};

}  // namespace

PiecewiseStep minimiseByInteriorPoint(const PiecewiseModel& model, const Execution& execution) {
  return Epigraph(model).solve(execution);
}

double workOfInteriorPoint(const PiecewiseModel& model) {
  // Measured: sparse algebra takes several times longer for an operation, and there are a dozen factorisations.
  constexpr double kPerOperation = 50;
  constexpr double kPerUnknown = 1e4;
  const auto n = static_cast<double>(model.low.size());
  const auto pieces = static_cast<double>(model.levels.size());
  Eigen::ArrayXd lengths(model.levels.size());
  std::ranges::transform(model.slopes, lengths.begin(),
                         [](const SparseVector& slope) { return static_cast<double>(slope.size()); });
  return kPerUnknown * (n + pieces) + kPerOperation * ((lengths * lengths.min(pieces)).sum() +
                                                       static_cast<double>(model.hessian.dense.size()) * n / 3);
}

}  // namespace smop
