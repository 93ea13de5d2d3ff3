#pragma once

#include <map>

#include "core/formula/draws.h"
#include "core/formula/expander.h"

namespace smop::formula {

/// Collects what the statements `random` and `correlate` say. Throws Fault.
class RandomStatements {
 public:
  explicit RandomStatements(Expander& expander) : expander_(expander) {}

  Node addParameter(std::string name, const Expression& law);
  /// The operands are the parameters, and last the correlation of each pair of them.
  void correlate(const Statement& statement);

  const std::vector<RandomParameter>& parameters() const { return parameters_; }
  /// Once all statements are in.
  Copula copula() const;

 private:
  struct Correlation {
    double value = 0;
    Span span;
  };

  void correlatePair(Index first, Index second, const Correlation& correlation);

  Expander& expander_;
  std::vector<RandomParameter> parameters_;
  std::map<std::pair<Index, Index>, Correlation> correlations_;  ///< The lower number first.
};

}  // namespace smop::formula
