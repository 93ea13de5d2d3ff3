#include "core/formula/tape_mean.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/formula/block_player.h"

namespace smop::formula {
namespace {

template <typename Rows>
void fillFromRows(TapePlayer& player, const Tape& tape, const OrderedDraws& draws, const Vector& x, Index lane,
                  const Rows& rows) {
  const auto count = static_cast<Index>(rows.size());
  Index slot = 0;
  for (const Index j : tape.variables) {
    auto lanes = player.input(slot++).segment(lane, count);
    lanes.setConstant(x[j]);
    if (draws.firstShift) lanes += draws.rows->col(*draws.firstShift + j)(rows);
  }
  for (const Index k : tape.randoms) player.input(slot++).segment(lane, count) = draws.rows->col(k)(rows);
}

/// Adds up one function's terms at several points. Each pair of a point and a term takes a lane.
class Summer {
 public:
  Summer(const Tape& tape, const OrderedDraws& draws, Index function, Index terms, const Execution& execution)
      : tape_(tape), draws_(draws), function_(function), player_(tape, terms), execution_(execution) {}

  void add(const Vector& x, Index size, Evaluation& result) {
    for (Index first = 0; first < size;) {
      const Index count = std::min(size - first, player_.lanes() - filled_);
      if (draws_.order.empty()) {
        fillFromRows(player_, tape_, draws_, x, filled_, Eigen::seqN(first, count));
      } else {
        fillFromRows(player_, tape_, draws_, x, filled_, std::span(draws_.order).subspan(first, count));
      }
      runs_.push_back({&result, first, count, size});
      first += count;
      filled_ += count;
      if (filled_ == player_.lanes()) flush();
    }
  }

  void flush() {
    if (runs_.empty()) return;
    execution_.throwIfStopped();
    const double* values = player_.evaluate(std::exchange(filled_, 0));
    const bool withGradients = runs_.front().result->gradients.size() > 0;
    if (withGradients) player_.differentiate();
    Index lane = 0;
    for (const auto& [result, first, count, size] : runs_) {
      // Summing differences from the first term keeps rounding below the decreases that the solver compares.
      if (first == 0) pivot_ = std::isfinite(values[lane]) ? values[lane] : 0;
      double& sum = result->valueOf(function_);
      sum += (Eigen::Map<const Eigen::ArrayXd>(values + lane, count) - pivot_).sum();
      if (first + count == size) sum = pivot_ + sum / static_cast<double>(size);
      for (Index k = 0; withGradients && k < std::ssize(tape_.variables); ++k)
        result->gradientOf(function_)[tape_.variables[k]] +=
            player_.slopes(k).segment(lane, count).sum() / static_cast<double>(size);
      lane += count;
    }
    runs_.clear();
  }

 private:
  struct Run {
    Evaluation* result = nullptr;
    Index first = 0;
    Index count = 0;
    Index size = 0;
  };

  const Tape& tape_;
  const OrderedDraws& draws_;
  Index function_;
  TapePlayer player_;
  const Execution& execution_;
  std::vector<Run> runs_;
  Index filled_ = 0;
  double pivot_ = 0;
};

class TapeMean final : public FunctionOfTerms {
 public:
  TapeMean(const Tape& tape, OrderedDraws draws) : tape_(tape), draws_(std::move(draws)) {}

  const std::vector<Index>& variables() const override { return tape_.variables; }
  Index stepsFor(Index size) const override { return distinctTerms(size) * tape_.slotCount(); }
  Index termsOfHessian(Index size) const override { return std::min(size, kTermsOfHessian); }

  bool hasKinks() const override { return plainTape() != nullptr && !tape_.kinks.empty(); }
  const Tape* plainTape() const override { return tape_.randoms.empty() && !draws_.firstShift ? &tape_ : nullptr; }

  void evaluate(std::span<const Job> jobs, Index function, Need need, const Execution& execution) const override {
    Index terms = 0;
    for (const Job& job : jobs) terms += distinctTerms(job.size);
    Summer summer(tape_, draws_, function, terms, execution);
    for (const auto& [x, size, result] : jobs) summer.add(*x, distinctTerms(size), *result);
    summer.flush();
    if (need != Need::Gradients || !hasKinks()) return;
    const TermTables none;
    BlockPlayer player(tape_, none, execution);
    for (const auto& [x, size, result] : jobs) {
      player.evaluate(*x, 1, Wanted::Gradient);
      result->kinks[function] = player.linearised().kinks();
    }
  }

  Vector batchGradient(const Vector& x, std::span<const Index> terms) const override {
    Vector sum = Vector::Zero(std::ssize(tape_.variables));
    forLanesOf(x, terms, [&](TapePlayer& player, Index count) {
      player.differentiate();
      for (Index k = 0; k < sum.size(); ++k) sum[k] += player.slopes(k).head(count).sum();
    });
    return sum / static_cast<double>(terms.size());
  }

  Matrix curvature(const Vector& x, Index size, const Matrix& directions, const Execution& execution) const override {
    const std::vector<Index> terms = indices(distinctTerms(termsOfHessian(size)));
    Matrix products = Matrix::Zero(directions.rows(), directions.cols());
    forLanesOf(x, terms, [&](TapePlayer& player, Index) { player.addCurvature(directions, products, execution); });
    return products / static_cast<double>(terms.size());
  }

 private:
  /// All terms of a function without randomness are the same.
  Index distinctTerms(Index size) const { return plainTape() != nullptr ? std::min<Index>(size, 1) : size; }

  template <typename Use>
  void forLanesOf(const Vector& x, std::span<const Index> terms, const Use& use) const {
    std::vector<Index> rows(terms.begin(), terms.end());
    if (!draws_.order.empty()) std::ranges::transform(rows, rows.begin(), [&](Index k) { return draws_.order[k]; });
    TapePlayer player(tape_, std::ssize(rows));
    for (Index first = 0; first < std::ssize(rows); first += player.lanes()) {
      const Index count = std::min(player.lanes(), std::ssize(rows) - first);
      fillFromRows(player, tape_, draws_, x, 0, std::span(rows).subspan(first, count));
      player.evaluate(count);
      use(player, count);
    }
  }

  const Tape& tape_;
  OrderedDraws draws_;
};

}  // namespace

std::unique_ptr<FunctionOfTerms> makeTapeMean(const Tape& tape, OrderedDraws draws) {
  return std::make_unique<TapeMean>(tape, std::move(draws));
}

}  // namespace smop::formula
