#include "core/run/undefined_functions.h"

#include <algorithm>
#include <cmath>

#include "core/methods/plan.h"
#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// The step at which a formula without draws or rows first leaves the finite numbers. Empty if a constant is to blame.
std::string firstUndefinedStep(const formula::Tape& tape, const Vector& x) {
  std::vector<double> values;
  for (const Index variable : tape.variables) values.push_back(x[variable]);
  values.insert(values.end(), tape.constants.begin(), tape.constants.end());
  for (const auto& [operation, a, b] : tape.steps) {
    double value = 0;
    operation->evaluate({&values[a], &values[b], &value, 1});
    values.push_back(value);
  }
  for (Index slot = tape.result; slot >= tape.firstStep();) {
    const auto& [operation, a, b] = tape.steps[slot - tape.firstStep()];
    if (std::isfinite(values[a]) && std::isfinite(values[b]))
      return formula::operationText(operation->name, values[a], values[b]);
    slot = std::isfinite(values[b]) ? a : b;
  }
  return {};
}

std::string causeAndAdvice(const formula::StatedProblem& stated, const formula::Tape& tape, const Vector& x,
                           bool hasTerms) {
  const std::string advice = stated.hasBounds() ? "narrow the bounds to where it is defined"
                                                : "give the variables bounds within which it is defined";
  const std::string step = hasTerms || !tape.blocks.empty() ? "" : firstUndefinedStep(tape, x);
  if (!step.empty()) return ". At one it takes " + step + ": " + advice;
  if (!stated.undefinedConstant.empty()) return ", as the problem takes " + stated.undefinedConstant;
  return ". One draw or row in which it is undefined is enough for that; if there is none, " + advice;
}

}  // namespace

void explainUndefined(RunResult& result, const formula::StatedProblem& stated, const Objectives& objectives,
                      const Execution& execution) {
  if (std::ranges::count(result.methods, StopReason::Undefined, &MethodResult::stop) == 0) return;
  const Vector x =
      result.spec.task == Task::Solve
          ? confined(objectives.shape(), Vector::Constant(objectives.dimension(), result.spec.single.start))
          : randomStarts(objectives.shape(), result.spec.seed, 1).front();
  Evaluation at = objectives.evaluateFully(x, Need::Values, execution);
  const Index q = objectives.count();
  Index function = 0;
  while (function < objectives.functionCount() && std::isfinite(at.valueOf(function))) ++function;
  if (function == objectives.functionCount()) return;
  const formula::Tape& tape = stated.functions()[function]->tape;
  const std::string failure =
      "failed: " +
      (function < q ? "the objective " + inQuotes(result.problem.objectiveNames[function])
                    : "the constraint " + inQuotes(result.problem.design.constraintNames[function - q])) +
      " is undefined at every start" +
      causeAndAdvice(stated, tape, x, !tape.randoms.empty() || result.spec.problem.noise().width > 0) +
      (result.spec.task == Task::Solve ? ", or move --start" : "");
  for (MethodResult& method : result.methods) {
    if (method.stop == StopReason::Undefined) method.failure = failure;
  }
}

}  // namespace smop
