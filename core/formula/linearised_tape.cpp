#include "core/formula/linearised_tape.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

Vector denseOf(const SparseVector& sparse, Index dimension) {
  Vector dense = Vector::Zero(dimension);
  for (const auto& [place, value] : sparse) dense[place] = value;
  return dense;
}

}  // namespace

LinearisedTape::LinearisedTape(const Tape& tape, const Vector& values, std::span<const BlockValue> blocks,
                               const KinkMultipliers& multipliers)
    : tape_(tape),
      values_(values),
      adjoints_(Vector::Zero(values.size())),
      sums_(adjoints_),
      isReached_(values.size()) {
  edges_.reserve(2 * tape.steps.size());
  firstEdges_.reserve(tape.steps.size() + 1);
  Index site = std::ssize(multipliers) - 1;  // The sites are in falling order.
  for (Index slot = tape.firstStep(); slot < tape.slotCount(); ++slot) {
    firstEdges_.push_back(std::ssize(edges_));
    const auto [operation, a, b] = tape.steps[slot - tape.firstStep()];
    const bool isSite = site >= 0 && tape.kinks[site].slot == slot;
    if (isSite && multipliers[site].size() > 0) {
      addEdges(tape.kinks[site], multipliers[site]);
    } else if (operation != nullptr) {
      const Slopes slopes = operation->slopes(values[a], values[b], values[slot]);
      addEdge(a, slopes.a, slopes.a);
      addEdge(b, slopes.b, slopes.b);
    } else {
      for (Index k = 0; const double slope : blocks[a].gradient) addEdge(tape.blocks[a].operands[k++], slope, slope);
    }
    site -= static_cast<Index>(isSite);
  }
  firstEdges_.push_back(std::ssize(edges_));

  adjoints_[tape.result] = 1;
  for (Index slot = tape.slotCount() - 1; slot >= tape.firstStep(); --slot) {
    for (const Edge& edge : edgesOf(slot)) adjoints_[edge.operand] += gated(adjoints_[slot], edge.ofAdjoint);
  }
}

std::span<const LinearisedTape::Edge> LinearisedTape::edgesOf(Index slot) const {
  const Index step = slot - tape_.firstStep();
  return std::span(edges_).subspan(firstEdges_[step], firstEdges_[step + 1] - firstEdges_[step]);
}

void LinearisedTape::addEdge(Index operand, double ofTangent, double ofAdjoint) {
  if (tape_.varies(operand) && (ofTangent != 0 || ofAdjoint != 0)) edges_.push_back({operand, ofTangent, ofAdjoint});
}

void LinearisedTape::addEdges(const Tape::KinkSite& site, const Vector& multipliers) {
  constexpr double kLeastMultiplier = 1e-6;
  const auto active = static_cast<double>((multipliers.array() > kLeastMultiplier).count());
  for (Index k = 0; const auto& [operand, sign] : site.pieces) {
    const double multiplier = multipliers[k++];
    if (multiplier > kLeastMultiplier) addEdge(operand, site.sign * sign / active, site.sign * sign * multiplier);
  }
}

// A reverse sweep over just the steps that the slot depends on.
SparseVector LinearisedTape::gradientOf(Index slot, double factor, const SparseVector& less) {
  const auto add = [this](Index to, double value) {
    sums_[to] += value;
    if (isReached_[to]) return;
    isReached_[to] = true;
    if (to < tape_.firstStep()) return reachedVariables_.push_back(to);
    openSteps_.push_back(to);
    std::ranges::push_heap(openSteps_);
  };
  const auto take = [this](Index from) {
    ++work_;
    isReached_[from] = false;
    return std::exchange(sums_[from], 0);
  };
  for (const auto& [variable, value] : less) add(variable, -value);
  if (tape_.varies(slot)) add(slot, factor);
  while (!openSteps_.empty()) {
    std::ranges::pop_heap(openSteps_);
    const Index step = openSteps_.back();
    openSteps_.pop_back();
    const double adjoint = take(step);
    for (const Edge& edge : adjoint != 0 ? edgesOf(step) : std::span<const Edge>())
      add(edge.operand, gated(adjoint, edge.ofTangent));
  }
  SparseVector gradient;
  for (const Index variable : reachedVariables_) {
    if (const double value = take(variable); std::isnormal(value)) gradient.emplace_back(variable, value);
  }
  reachedVariables_.clear();
  return gradient;
}

// A dense Hessian takes a sweep for each variable, but in vector lanes.
bool LinearisedTape::hasWorkLeft() const {
  constexpr Index kLeastSweeps = 16;
  constexpr Index kLanesPerSweep = 8;
  return work_ < (kLeastSweeps + std::ssize(tape_.variables) / kLanesPerSweep) * tape_.slotCount();
}

Kinks LinearisedTape::kinks() {
  constexpr Index kMostWork = 10'000'000;  // The other kinks are left to the steps' cutting planes.
  Kinks kinks(tape_.kinks.size());
  for (std::size_t k = 0; k < kinks.size() && work_ < kMostWork; ++k) {
    const auto& [slot, sign, pieces] = tape_.kinks[k];
    const double weight = sign * adjoints_[slot];
    if (!(weight > 0) || !std::isfinite(weight * values_[slot])) continue;
    kinks[k].weight = weight;
    const SparseVector tangent = gradientOf(slot, sign);
    for (const auto& [operand, factor] : pieces) {
      Kink::Piece piece{factor * values_[operand] - sign * values_[slot], gradientOf(operand, factor, tangent)};
      for (auto& [variable, value] : piece.slope) variable = tape_.variables[variable];
      kinks[k].pieces.push_back(std::move(piece));
    }
  }
  return kinks;
}

// Adds factor × (u vᵀ + v uᵀ) / 2.
void LinearisedTape::addProduct(double factor, const SparseVector& u, const SparseVector& v, Index dimension,
                                StructuredHessian& hessian) {
  constexpr Index kMostEntriesPerVariable = 8;
  if (factor == 0) return;
  const Index entries = std::ssize(u) * std::ssize(v);
  if (entries <= kMostEntriesPerVariable * (std::ssize(u) + std::ssize(v))) {
    work_ += entries;
    for (const auto& [i, ofU] : u) {
      for (const auto& [j, ofV] : v)
        hessian.entries.push_back({std::min(i, j), std::max(i, j), (i == j ? factor : factor / 2) * ofU * ofV});
    }
    return;
  }
  work_ += dimension;
  const Vector first = denseOf(u, dimension);
  if (&u == &v) return hessian.terms.push_back({factor, first});
  // A difference of two squares. At equal lengths neither vector is lost in the other's rounding.
  Vector second = denseOf(v, dimension);
  const double ratio = second.norm() / first.norm();
  second /= ratio;
  hessian.terms.push_back({factor * ratio / 4, first + second});
  hessian.terms.push_back({-factor * ratio / 4, first - second});
}

// The chain rule: each curved step adds its adjoint, times its second derivatives, times its operands' gradients.
std::optional<StructuredHessian> LinearisedTape::hessian(Index dimension) {
  constexpr Index kVariablesPerTerm = 8;
  StructuredHessian hessian;
  const auto byProblem = [this](SparseVector gradient) {
    for (auto& [variable, value] : gradient) variable = tape_.variables[variable];
    return gradient;
  };
  for (const Index step : tape_.curvedSteps) {
    const Index slot = tape_.firstStep() + step;
    const double adjoint = adjoints_[slot];
    if (adjoint == 0) continue;
    const auto [operation, a, b] = tape_.steps[step];
    const auto [aa, ab, bb] = operation->secondDerivatives(values_[a], values_[b], values_[slot]);
    const SparseVector ofA = byProblem(gradientOf(a));
    const SparseVector ofB = operation->operands == 2 ? byProblem(gradientOf(b)) : SparseVector();
    addProduct(gated(adjoint, aa), ofA, ofA, dimension, hessian);
    addProduct(gated(adjoint, 2 * ab), ofA, ofB, dimension, hessian);
    addProduct(gated(adjoint, bb), ofB, ofB, dimension, hessian);
    if (!hasWorkLeft()) return std::nullopt;
  }
  if (std::ssize(hessian.terms) * kVariablesPerTerm > dimension) hessian.makeDense(dimension);
  return hessian;
}

}  // namespace smop::formula
