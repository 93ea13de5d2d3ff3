#include "core/loss/group_losses.h"

#include "core/base/random.h"
#include "core/base/statistics.h"

namespace smop {
namespace {

Sizes groupSizes(const Examples& examples) {
  Sizes counts;
  for (const auto& group : examples.groups) counts.push_back(std::ssize(group));
  return counts;
}

TargetUnits standardUnits(const Examples& examples) {
  if (examples.targets.empty()) return {};
  std::vector<double> targets;
  for (const auto& rows : examples.groups) {
    for (const Index row : rows) targets.push_back(examples.targets[row]);
  }
  const auto [mean, deviation] = moments(std::move(targets));
  return {mean, deviation > 0 ? deviation : 1};
}

}  // namespace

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

std::vector<Evaluation> GroupLosses::evaluate(std::span<const Query> queries, Need need,
                                              const Execution& execution) const {
  std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
  for (Index i = 0; i < count(); ++i) {
    const auto [prefixes, targets] = prefixesOf(i, queries, results);
    const std::vector<LossSums> sums = groups_[i].sums(prefixes, need, execution);
    for (std::size_t p = 0; p < sums.size(); ++p) {
      const auto size = static_cast<double>(prefixes[p].size);
      const Vector pull = ridge_.cwiseProduct(*prefixes[p].x);
      targets[p]->values[i] = sums[p].loss / size + pull.dot(*prefixes[p].x) / 2;
      if (need == Need::Gradients) targets[p]->gradients.col(i) = sums[p].gradient / size + pull;
    }
  }
  return results;
}

Vector GroupLosses::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  return groups_[objective].sumsOver(x, terms).gradient / static_cast<double>(terms.size()) + ridge_.cwiseProduct(x);
}

Hessian GroupLosses::hessian(Index objective, const Vector& x, Index size, const Execution& execution) const {
  Matrix matrix = groups_[objective].hessianSum(x, size, execution);
  matrix /= static_cast<double>(size);
  matrix.diagonal() += ridge_;
  return {std::move(matrix), size};
}

HessianOperator GroupLosses::hessianOperator(Index objective, const Vector& x, Index size) const {
  HessianOperator sum = groups_[objective].hessianSumOperator(x, size);
  const double mean = 1 / static_cast<double>(size);
  auto times = [this, mean, sumTimes = std::move(sum.times)](const Vector& v) -> Vector {
    return mean * sumTimes(v) + ridge_.cwiseProduct(v);
  };
  return {std::move(times), mean * sum.diagonal + ridge_, size};
}

}  // namespace smop
