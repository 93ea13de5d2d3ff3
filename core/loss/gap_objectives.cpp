#include "core/loss/gap_objectives.h"

#include <algorithm>
#include <cmath>

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/loss/group_losses.h"

namespace smop {
namespace {

Shape gapShape(const Examples& examples, TradeOff tradeOff, double ridge) {
  Index positives = 0;
  for (const auto& rows : examples.groups)
    positives += std::ranges::count_if(rows, [&](Index row) { return examples.labels[row] > 0; });
  // The gap is not convex, but beside the loss it behaves so: each point of the front minimises a weighted sum.
  Shape shape = linearModelShape(
      examples, {examples.count(), tradeOff == TradeOff::Opportunity ? positives : examples.count()}, ridge);
  shape.tieBreak = kShareOfLossAtFairEnd;
  return shape;
}

}  // namespace

GapObjectives::GapObjectives(const Dataset& data, TradeOff tradeOff, double ridge, std::uint64_t seed, Storage storage,
                             const Execution& execution)
    : Objectives(gapShape(data.training, tradeOff, ridge)),
      groups_(std::ssize(data.training.groups)),
      ridge_(ridgeWithoutIntercept(dimension(), ridge)) {
  for (Index g = 0; g < groups_; ++g) {
    for (const int label : {1, -1}) {
      std::vector<Index> rows = data.training.rowsWithLabel(g, label);
      if (rows.empty()) continue;
      Random(seed, Stream::Shuffle, strata_.size()).shuffle(rows);
      strata_.emplace_back(data.training, rows, data.scaling, storage, execution);
      owners_.emplace_back(g, label);
    }
  }
  shares_.resize(std::ssize(strata_));
  for (Index k = 0; k < shares_.size(); ++k) shares_[k] = strata_[k].weightOf(strata_[k].count());
  shares_ /= shares_.sum();
  describeRates(data, tradeOff);
}

void GapObjectives::describeRates(const Dataset& data, TradeOff tradeOff) {
  const Index kinds = tradeOff == TradeOff::Odds ? 2 : 1;
  Matrix counted = Matrix::Zero(kinds * groups_, shares_.size());
  Vector signs(shares_.size());
  for (Index k = 0; k < shares_.size(); ++k) {
    const auto [group, label] = owners_[k];
    const Index kind = label > 0 || tradeOff == TradeOff::Parity ? 0 : 1;
    if (kind < kinds) counted(kind * groups_ + group, k) = shares_[k] / data.training.classWeightOf(label);
    signs[k] = label;
  }
  for (Index rate = 0; rate < counted.rows(); ++rate) {
    if (counted.row(rate).sum() == 0) {
      const bool lacksPositives = rate < groups_;
      throw InputError("The group " + inQuotes(data.groupNames[rate % groups_]) + " has no training row of the class " +
                       inQuotes(lacksPositives ? data.encoding.positive : data.encoding.negative) + ", so it has no " +
                       (lacksPositives ? "true" : "false") +
                       " positive rate to compare. Trade parity, or form other groups.");
    }
    counted.row(rate) /= counted.row(rate).sum();
  }
  mix_ = counted * signs.asDiagonal();
  base_ = counted * (-signs).cwiseMax(0);
  const auto groups = static_cast<double>(groups_);
  contrast_.setIdentity(counted.rows(), counted.rows());
  for (Index kind = 0; kind < kinds; ++kind)
    contrast_.block(kind * groups_, kind * groups_, groups_, groups_).array() -= 1 / groups;
  contrast_ *= std::sqrt(2 / (groups - 1));
  smoothing_.offsets.setZero(counted.rows());
}

Term GapObjectives::termOf(Index objective) const {
  return objective == 0 ? Term() : Term{Term::Kind::Sigmoid, 1 / smoothing_.width};
}

Index GapObjectives::sizeIn(Index objective, Index stratum, Index size) const {
  if (objective == 1 && mix_.col(stratum).isZero(0)) return 0;
  const Index all = shape().termCounts[objective];
  return (strata_[stratum].count() * size + all - 1) / all;
}

std::vector<GapObjectives::Means> GapObjectives::meansAt(Index objective, std::span<const Prefix> prefixes, Need need,
                                                         const Execution& execution) const {
  std::vector<Means> means(prefixes.size(), {Vector::Zero(shares_.size()),
                                             Matrix::Zero(need == Need::Gradients ? dimension() : 0, shares_.size())});
  execution.forEach(prefixes.empty() ? 0 : shares_.size(), [&](Index k) {
    std::vector<Prefix> own;
    for (const Prefix& prefix : prefixes) own.push_back({prefix.x, sizeIn(objective, k, prefix.size)});
    if (own.front().size == 0) return;
    const std::vector<LossSums> sums = strata_[k].sums(own, need, execution, termOf(objective));
    for (std::size_t p = 0; p < own.size(); ++p) {
      means[p].values[k] = sums[p].loss / sums[p].weight;
      if (need == Need::Gradients) means[p].gradients.col(k) = sums[p].gradient / sums[p].weight;
    }
  });
  return means;
}

Vector GapObjectives::differencesOf(const Vector& means) const {
  return contrast_ * (base_ + mix_ * means - smoothing_.offsets);
}

Vector GapObjectives::gradientOf(Index objective, const Vector& x, const Means& means) const {
  if (objective == 0) return means.gradients * shares_ + ridge_.cwiseProduct(x);
  return means.gradients * (2 * mix_.transpose() * (contrast_ * differencesOf(means.values)));
}

std::vector<Evaluation> GapObjectives::evaluate(std::span<const Query> queries, Need need,
                                                const Execution& execution) const {
  std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
  execution.forEach(count(), [&](Index i) {
    const auto [prefixes, targets] = prefixesOf(i, queries, results);
    const std::vector<Means> means = meansAt(i, prefixes, need, execution);
    for (std::size_t p = 0; p < means.size(); ++p) {
      const Vector& x = *prefixes[p].x;
      targets[p]->values[i] = i == 0 ? means[p].values.dot(shares_) + ridge_.cwiseProduct(x).dot(x) / 2
                                     : differencesOf(means[p].values).squaredNorm();
      if (need == Need::Gradients) targets[p]->gradients.col(i) = gradientOf(i, x, means[p]);
    }
  });
  return results;
}

Matrix GapObjectives::countedRates(const Vector& x, const Execution& execution) const {
  Vector right(shares_.size());
  execution.forEach(right.size(), [&](Index k) {
    const LossSums sums = strata_[k].sums(std::array{Prefix{&x, strata_[k].count()}}, Need::Values, execution).front();
    // A margin of exactly 0 is a negative answer.
    right[k] = (owners_[k].second > 0 ? sums.above : sums.weight - sums.below) / sums.weight;
  });
  return (base_ + mix_ * right).reshaped(groups_, base_.size() / groups_);
}

// The batch's numbers are dealt out to the strata.
Vector GapObjectives::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  Means means{Vector::Zero(shares_.size()), Matrix::Zero(dimension(), shares_.size())};
  for (Index k = 0, dealt = 0; k < shares_.size(); ++k) {
    std::vector<Index> rows(sizeIn(objective, k, std::ssize(terms)));
    if (rows.empty()) continue;
    for (Index& row : rows) row = terms[dealt++ % std::ssize(terms)] % strata_[k].count();
    const LossSums sums = strata_[k].sumsOver(x, rows, termOf(objective));
    means.values[k] = sums.loss / sums.weight;
    means.gradients.col(k) = sums.gradient / sums.weight;
  }
  return gradientOf(objective, x, means);
}

Matrix GapObjectives::slopesOfDifferences(const Vector& x, Index size, const Execution& execution) const {
  return meansAt(1, std::array{Prefix{&x, size}}, Need::Gradients, execution).front().gradients *
         (contrast_ * mix_).transpose();
}

Hessian GapObjectives::hessian(Index objective, const Vector& x, Index size, const Execution& execution) const {
  if (objective == 1) {
    const Matrix slopes = slopesOfDifferences(x, size, execution);
    return {2 * slopes * slopes.transpose(), size};
  }
  Matrix sum = ridge_.asDiagonal();
  for (Index k = 0; k < shares_.size(); ++k) {
    const Index rows = sizeIn(0, k, size);
    sum += shares_[k] / strata_[k].weightOf(rows) * strata_[k].hessianSum(x, rows, execution);
  }
  return {std::move(sum), size};
}

HessianOperator GapObjectives::hessianOperator(Index objective, const Vector& x, Index size) const {
  if (objective == 1) {
    const Matrix slopes = slopesOfDifferences(x, size, Execution());
    return {[slopes](const Vector& v) -> Vector { return 2 * slopes * (slopes.transpose() * v); },
            2 * slopes.rowwise().squaredNorm(), size};
  }
  std::vector<std::pair<double, HessianOperator>> parts;
  Vector diagonal = ridge_;
  for (Index k = 0; k < shares_.size(); ++k) {
    const Index rows = sizeIn(0, k, size);
    parts.emplace_back(shares_[k] / strata_[k].weightOf(rows), strata_[k].hessianSumOperator(x, rows));
    diagonal += parts.back().first * parts.back().second.diagonal;
  }
  auto times = [this, parts = std::move(parts)](const Vector& v) {
    Vector product = ridge_.cwiseProduct(v);
    for (const auto& [weight, part] : parts) product += weight * part.times(v);
    return product;
  };
  return {std::move(times), std::move(diagonal), size};
}

}  // namespace smop
