#include "core/loss/group_losses.h"

#include "core/base/random.h"

namespace smop {
namespace {

Sizes groupSizes(const Examples& examples) {
  Sizes counts;
  for (const auto& group : examples.groups) counts.push_back(std::ssize(group));
  return counts;
}

TargetUnits standardUnits(const Examples& examples) {
  if (examples.targets.empty()) return {};
  const std::vector<Index> rows = examples.allRows();
  const auto [mean, variance] = targetMoments(examples, rows);
  const double weight = examples.weightOf(rows);
  const double deviation = std::sqrt(variance * weight / (weight - 1));
  return {mean, deviation > 0 && std::isfinite(deviation) ? deviation : 1};
}

}  // namespace

std::pair<double, double> targetMoments(const Examples& examples, const std::vector<Index>& rows) {
  const Eigen::ArrayXd targets = Eigen::Map<const Vector>(examples.targets.data(), std::ssize(examples.targets))(rows);
  Eigen::ArrayXd weights(targets.size());
  for (Index k = 0; k < weights.size(); ++k) weights[k] = examples.weightOf(rows[k]);
  const double mean = (weights * targets).sum() / weights.sum();
  return {mean, (weights * (targets - mean).square()).sum() / weights.sum()};
}

Shape linearModelShape(const Examples& examples, Sizes termCounts, double ridge) {
  constexpr double kFaintRidge = 1e-6;  // Its pull is below the usual tolerance on ω.
  return {.dimension = examples.features->columnCount + 1,
          .termCounts = std::move(termCounts),
          .convex = true,
          .boundedBelow = true,
          .flattensOut = ridge < kFaintRidge};
}

Vector ridgeWithoutIntercept(Index dimension, double ridge) {
  Vector each = Vector::Constant(dimension, ridge);
  each[dimension - 1] = 0;
  return each;
}

std::pair<std::vector<Prefix>, std::vector<Evaluation*>> prefixesOf(Index objective, std::span<const Query> queries,
                                                                    std::vector<Evaluation>& results) {
  std::vector<Prefix> prefixes;
  std::vector<Evaluation*> targets;
  for (std::size_t p = 0; p < queries.size(); ++p) {
    if (queries[p].sizes[objective] == 0) continue;
    prefixes.push_back({queries[p].x, queries[p].sizes[objective]});
    targets.push_back(&results[p]);
  }
  return {std::move(prefixes), std::move(targets)};
}

GroupLosses::GroupLosses(const Dataset& data, double ridge, std::uint64_t seed, Storage storage,
                         const Execution& execution)
    : Objectives(linearModelShape(data.training, groupSizes(data.training), ridge)),
      units_(standardUnits(data.training)),
      ridge_(ridgeWithoutIntercept(dimension(), ridge)) {
  for (std::vector<Index> rows : data.training.groups) {
    Random(seed, Stream::Shuffle, groups_.size()).shuffle(rows);
    groups_.emplace_back(data.training, rows, data.scaling, storage, execution, units_);
  }
}

Vector GroupLosses::shares() const {
  Vector weights(count());
  for (Index i = 0; i < count(); ++i) weights[i] = groups_[i].weightOf(groups_[i].count());
  return weights / weights.sum();
}

std::vector<Evaluation> GroupLosses::evaluate(std::span<const Query> queries, Need need,
                                              const Execution& execution) const {
  std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
  for (Index i = 0; i < count(); ++i) {
    const auto [prefixes, targets] = prefixesOf(i, queries, results);
    const std::vector<LossSums> sums = groups_[i].sums(prefixes, need, execution);
    for (std::size_t p = 0; p < sums.size(); ++p) {
      const Vector pull = ridge_.cwiseProduct(*prefixes[p].x);
      targets[p]->values[i] = sums[p].loss / sums[p].weight + pull.dot(*prefixes[p].x) / 2;
      if (need == Need::Gradients) targets[p]->gradients.col(i) = sums[p].gradient / sums[p].weight + pull;
    }
  }
  return results;
}

Vector GroupLosses::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  const LossSums sums = groups_[objective].sumsOver(x, terms);
  return sums.gradient / sums.weight + ridge_.cwiseProduct(x);
}

Hessian GroupLosses::hessian(Index objective, const Vector& x, Index size, const Execution& execution) const {
  Matrix matrix = groups_[objective].hessianSum(x, size, execution);
  matrix /= groups_[objective].weightOf(size);
  matrix.diagonal() += ridge_;
  return {std::move(matrix), size};
}

HessianOperator GroupLosses::hessianOperator(Index objective, const Vector& x, Index size) const {
  HessianOperator sum = groups_[objective].hessianSumOperator(x, size);
  const double mean = 1 / groups_[objective].weightOf(size);
  auto times = [this, mean, sumTimes = std::move(sum.times)](const Vector& v) -> Vector {
    return mean * sumTimes(v) + ridge_.cwiseProduct(v);
  };
  return {std::move(times), mean * sum.diagonal + ridge_, size};
}

}  // namespace smop
