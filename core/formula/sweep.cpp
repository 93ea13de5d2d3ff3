#include "core/formula/sweep.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

constexpr Index kLanesOfSweep = 256;
/// Asking whether to stop reads the clock.
constexpr Index kBlocksBetweenStops = 16;

// These are as long as the terms. Getting that room anew for each point would take as long as filling it.
thread_local Eigen::ArrayXd termValues;
thread_local Weights termWeights;

Eigen::ArrayXd fieldOf(std::span<const Weights::Term> terms, double Weights::Term::* field) {
  Eigen::ArrayXd values(terms.size());
  std::ranges::transform(terms, values.begin(), field);
  return values;
}

}  // namespace

Sweep::Sweep(const Block& block, const Matrix& columns, Index variables, const Execution& execution)
    : body_(*block.body),
      statistic_(block.statistic),
      columns_(columns),
      variables_(variables),
      execution_(execution),
      player_(body_, statistic_.termsRead(columns.rows()), kLanesOfSweep) {}

void Sweep::setOperands(const Vector& operands) {
  for (Index k = 0; k < operands.size(); ++k) player_.input(k).setConstant(operands[k]);
}

const double* Sweep::evaluate(Index first, Index count) {
  if (first / player_.lanes() % kBlocksBetweenStops == 0) execution_.throwIfStopped();
  for (Index slot = std::ssize(body_.variables); const Index k : body_.randoms)
    player_.input(slot++).head(count) = columns_.col(k).segment(first, count);
  return player_.evaluate(count);
}

void Sweep::differentiate(std::span<const Weights::Term> terms) {
  execution_.throwIfStopped();
  for (Index slot = std::ssize(body_.variables); const Index k : body_.randoms) {
    const double* column = columns_.col(k).data();
    std::ranges::transform(terms, player_.input(slot++).data(),
                           [column](const Weights::Term& term) { return column[term.number]; });
  }
  player_.evaluate(std::ssize(terms));
  player_.differentiate();
}

TermValues Sweep::valuesAt(const Vector& operands, Index size) {
  setOperands(operands);
  size = statistic_.termsRead(size);
  if (termValues.size() < size) termValues.resize(size);
  for (Index first = 0; first < size; first += player_.lanes()) {
    const Index count = std::min(player_.lanes(), size - first);
    std::copy_n(evaluate(first, count), count, &termValues[first]);
  }
  return termValues.head(size);
}

// A mean knows its weights beforehand, so one sweep serves.
BlockValue Sweep::meanAt(const Vector& operands, Index size, bool withGradient) {
  setOperands(operands);
  BlockValue mean{0, Vector::Zero(withGradient ? operands.size() : 0)};
  double pivot = 0;
  for (Index first = 0; first < size; first += player_.lanes()) {
    const Index count = std::min(player_.lanes(), size - first);
    const Eigen::Map<const Eigen::ArrayXd> values(evaluate(first, count), count);
    if (first == 0 && std::isfinite(values[0])) pivot = values[0];
    mean.value += (values - pivot).sum();
    if (withGradient) player_.differentiate();
    for (Index k = 0; k < mean.gradient.size(); ++k) mean.gradient[k] += player_.slopes(k).head(count).sum();
  }
  return {pivot + mean.value / static_cast<double>(size), mean.gradient / static_cast<double>(size)};
}

void Sweep::addSlopes(const Eigen::ArrayXd& weights, Vector& gradient) const {
  for (Index k = 0; k < gradient.size(); ++k)
    gradient[k] += player_.slopes(k).head(weights.size()).dot(weights.matrix());
}

Vector Sweep::gradientOf(const Weights& weights) {
  Vector gradient = Vector::Zero(std::ssize(body_.variables));
  for (std::span rest = weights.terms; !rest.empty();) {
    const std::span some = rest.first(std::min(player_.lanes(), std::ssize(rest)));
    differentiate(some);
    addSlopes(fieldOf(some, &Weights::Term::slope), gradient);
    rest = rest.subspan(some.size());
  }
  return gradient;
}

Matrix Sweep::hessianOf(const Weights& weights) {
  // A model needs its curvature only roughly, so a long formula gets fewer terms.
  constexpr Index kMostSteps = 50'000'000;
  constexpr Index kLeastTerms = 64;
  const Index k = std::ssize(body_.variables);
  const Index most = std::clamp(kMostSteps / (1 + std::ssize(body_.curvedSteps) * body_.slotCount() / 4 + k * k / 8),
                                kLeastTerms, kMostTermsOfHessian);
  std::vector<Weights::Term> terms;
  std::ranges::copy_if(weights.terms, std::back_inserter(terms), [this](const Weights::Term& term) {
    return term.bend != 0 || term.centre != 0 || !body_.curvedSteps.empty();
  });
  const Index all = std::ssize(terms);
  if (all > most) {
    std::ranges::nth_element(terms, terms.begin() + most, {}, &Weights::Term::number);
    terms.resize(most);
  }
  Matrix hessian = Matrix::Zero(k, k);
  Vector bent = Vector::Zero(k);
  Vector centre = Vector::Zero(k);
  for (std::span rest = terms; !rest.empty();) {
    const std::span some = rest.first(std::min(player_.lanes(), std::ssize(rest)));
    differentiate(some);
    player_.addHessians(fieldOf(some, &Weights::Term::slope), hessian, execution_);
    rest = rest.subspan(some.size());
    const Eigen::ArrayXd bends = fieldOf(some, &Weights::Term::bend);
    addSlopes(fieldOf(some, &Weights::Term::centre), centre);
    if (bends.isZero(0)) continue;
    addSlopes(bends, bent);
    Matrix gradients(bends.size(), k);
    for (Index j = 0; j < k; ++j) gradients.col(j) = player_.slopes(j).head(bends.size());
    hessian.noalias() += gradients.transpose() * (bends.matrix().asDiagonal() * gradients);
  }
  if (const double total = fieldOf(terms, &Weights::Term::centre).sum(); total > 0) {
    centre /= total;
    bent -= fieldOf(terms, &Weights::Term::bend).sum() / 2 * centre;
    hessian -= bent * centre.transpose() + centre * bent.transpose();
  }
  return terms.empty() ? hessian : Matrix(hessian * (static_cast<double>(all) / static_cast<double>(terms.size())));
}

BlockValue Sweep::play(const Vector& operands, Index size, Wanted wanted) {
  if (statistic_.kind == Statistic::Kind::Mean && wanted != Wanted::Hessian)
    return meanAt(operands, size, wanted == Wanted::Gradient);
  const TermValues values = valuesAt(operands, size);
  if (wanted == Wanted::ExactValue || (wanted == Wanted::SmoothValue && !statistic_.isRough()))
    return {exactValue(statistic_, values)};
  weigh(statistic_, values, variables_, termWeights);
  BlockValue result{termWeights.value};
  if (wanted >= Wanted::Gradient) result.gradient = gradientOf(termWeights);
  if (wanted == Wanted::Hessian) result.hessian = hessianOf(termWeights);
  return result;
}

}  // namespace smop::formula
