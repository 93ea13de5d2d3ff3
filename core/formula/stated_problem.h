#pragma once

#include <string>
#include <vector>

#include "core/formula/draws.h"
#include "core/formula/source.h"
#include "core/formula/tape.h"

namespace smop::formula {

struct Variable {
  std::string name;  ///< Empty for x1, x2, ... that were not declared.
  double low = -kInfinity;
  double high = kInfinity;
};

struct Objective {
  std::string name;  ///< Empty if it has none.
  bool isMaximised = false;
  Tape tape;  ///< Of what is minimised: the negative, if it is maximised.
};

struct Constraint {
  std::string name;  ///< Its text, if it has none.
  bool isEquality = false;
  Tape tape;  ///< At most 0, or 0, where it holds.
};

/// A problem with all its sums written out, ready to be evaluated.
struct StatedProblem {
  std::vector<Variable> variables;
  std::vector<RandomParameter> randoms;
  Copula copula;
  std::vector<Objective> objectives;
  std::vector<Constraint> constraints;
  std::vector<Remark> warnings;

  bool hasBounds() const;
  bool isConstrained() const { return hasBounds() || !constraints.empty(); }
};

/// Reads the sources in order, as one problem. Throws Fault.
StatedProblem compile(const Sources& sources);

}  // namespace smop::formula
