#include "core/formula/random_statements.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text.h"

namespace smop::formula {
namespace {

std::string formOf(const Law& law) { return std::string(law.name) + "(" + std::string(law.valueNames) + ")"; }

}  // namespace

Node RandomStatements::addParameter(std::string name, const Expression& law) {
  if (std::ssize(parameters_) >= limits::kVariables)
    expander_.fail(law.span, "There are more than the limit of " + countText(limits::kVariables, "random parameter"));
  RandomParameter parameter{std::move(name), law.kind == Expression::Kind::Call ? findLaw(law.name) : nullptr};
  if (parameter.law == nullptr) {
    Strings forms;
    for (const Law& known : laws()) forms.push_back(formOf(known));
    expander_.fail(law.span, "Write one of " + join(forms, ", "));
  }
  if (std::ssize(law.operands) != parameter.law->valueCount)
    expander_.fail(law.span, "Write " + formOf(*parameter.law));
  for (std::size_t k = 0; k < law.operands.size(); ++k) {
    parameter.values[k] = expander_.constant(law.operands[k], "A distribution");
    if (!std::isfinite(parameter.values[k] - parameter.values[0]))
      expander_.fail(law.span, "A distribution needs finite values");
  }
  if (const char* fault = parameter.law->faultOf(parameter.values)) expander_.fail(law.span, fault);
  parameters_.push_back(std::move(parameter));
  return expander_.graph().random(std::ssize(parameters_) - 1);
}

void RandomStatements::correlate(const Statement& statement) {
  const Expression& given = statement.operands.back();
  const double value = expander_.constant(given, "A correlation");
  if (std::abs(value) > 1)
    expander_.fail(given.span, "A correlation lies from -1 to 1, and this is " + exactText(value));
  std::vector<Index> members;
  for (const Node node : expander_.expandItems(statement.operands.front())) {
    const std::optional<Index> number = expander_.graph().parameterAt(node);
    if (!number) expander_.fail(statement.operands.front().span, "Only random parameters can be correlated");
    members.push_back(*number);
  }
  if (members.size() < 2) expander_.fail(statement.span, "Name two parameters, as in correlate a, b = 0.5");
  expander_.spend(std::ssize(members) * std::ssize(members) / 8, statement.span);
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) correlatePair(members[j], members[i], {value, statement.span});
  }
}

// A whole matrix may be given, with its diagonal and both its halves.
void RandomStatements::correlatePair(Index first, Index second, const Correlation& correlation) {
  constexpr double kRounding = 1e-9;
  if (first == second) {
    if (correlation.value < 1 - kRounding)
      expander_.fail(correlation.span, "The correlation of " + parameters_[first].name + " with itself is 1");
    return;
  }
  const double earlier = correlations_.try_emplace(std::minmax(first, second), correlation).first->second.value;
  if (std::abs(earlier - correlation.value) > kRounding) {
    expander_.fail(correlation.span, parameters_[first].name + " and " + parameters_[second].name +
                                         " have the correlation " + exactText(earlier) + " already");
  }
}

Copula RandomStatements::copula() const {
  constexpr std::size_t kMostNamed = 12;
  std::set<Index> correlated;
  Matrix all = Matrix::Identity(std::ssize(parameters_), std::ssize(parameters_));
  for (const auto& [pair, correlation] : correlations_) {
    correlated.insert({pair.first, pair.second});
    all(pair.first, pair.second) = all(pair.second, pair.first) = correlation.value;
  }
  const std::vector<Index> members(correlated.begin(), correlated.end());
  if (std::optional<Matrix> factor = factorOfCorrelations(all(members, members))) return {members, std::move(*factor)};

  const std::vector<Index> subset = impossibleSubset(all(members, members));
  Strings names;
  Span latest;
  for (const Index k : subset) {
    if (names.size() < kMostNamed) names.push_back(parameters_[members[k]].name);
    const auto found = correlations_.find({members[k], members[subset.back()]});
    if (found != correlations_.end() && found->second.span.start >= latest.start) latest = found->second.span;
  }
  if (subset.size() > names.size()) names.push_back(countText(std::ssize(subset) - std::ssize(names), "other"));
  expander_.fail(latest, "The correlations among " + listText(names) +
                             " are impossible together. A pair that is not stated has the correlation 0");
}

}  // namespace smop::formula
