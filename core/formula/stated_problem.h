#pragma once

#include <string>
#include <vector>

#include "core/formula/conditions.h"
#include "core/formula/draws.h"
#include "core/formula/named_data.h"
#include "core/formula/outcomes.h"

// The language is our own, as Debian's expression parsers give no derivatives and cannot evaluate many inputs at once.
// Text becomes tokens, statements, a graph, and then a tape for each function.
namespace smop::formula {

struct Variable {
  std::string name;  ///< Empty for x1, x2, ... that were not declared.
  double low = -kInfinity;
  double high = kInfinity;
  bool isInteger = false;
  std::vector<double> listed = {};  ///< In rising order, if it is one of a list.

  bool isDiscrete() const { return isInteger || !listed.empty(); }
};

struct StatedFunction {
  std::string name;  ///< An objective may have none. A constraint then has its text.
  Node node = 0;
  Tape tape = {};
  std::optional<Chance> chance = std::nullopt;  ///< For a limit on a probability.
  bool isAveraged = false;                      ///< Whether its formula was still random.
};

/// Its value is what is minimised: the negative, if it is maximised.
struct Objective : StatedFunction {
  bool isMaximised = false;
};

/// Its value is at most 0, or 0, where it holds.
struct Constraint : StatedFunction {
  bool isEquality = false;
  std::optional<Limit> limit = std::nullopt;  ///< Where one side is a number.
};

/// A problem with all its sums written out, ready to be evaluated.
struct StatedProblem {
  std::vector<Variable> variables;
  std::vector<RandomParameter> randoms;
  Copula copula;
  std::vector<StatedTable> tables;
  std::vector<std::shared_ptr<const NumberTable>> files;  ///< Of the tables and the constants.
  std::vector<Objective> objectives;
  std::vector<Constraint> constraints;
  std::vector<Outcome> outcomes;
  std::vector<Remark> warnings;
  Graph graph;  ///< Empty where nothing is random, as it can be large and only the tapes are then needed.
  bool namesStatistic = false;
  std::string undefinedConstant;  ///< An operation on constants that has no finite result, if there is one.

  /// The objectives, and then the constraints.
  std::vector<const StatedFunction*> functions() const;
  bool hasBounds() const;
  bool hasDiscreteVariables() const { return std::ranges::any_of(variables, &Variable::isDiscrete); }
  bool isConstrained() const { return hasBounds() || hasDiscreteVariables() || !constraints.empty(); }
};

/// Reads the sources in order, as one problem. Throws Fault.
StatedProblem compile(const Sources& sources, const FileAccess& access = {});

}  // namespace smop::formula
