#include "core/api/smop.h"

#include <cmath>
#include <stdexcept>

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/methods/plan.h"
#include "core/problem/termwise_objectives.h"

namespace smop {
namespace {

void checkRequest(const FrontRequest& request, const FeasibleSet& set) {
  const auto require = [](bool holds, const char* rule) {
    if (!holds) throw std::invalid_argument(std::string("smop::findFront: ") + rule);
  };
  require(request.dimension >= 1, "dimension must be 1 or more");
  require(!request.objectives.empty() && std::ssize(request.objectives) <= kMaxObjectives,
          "there must be from 1 to 64 objectives");
  require(request.startLow < request.startHigh && std::isfinite(request.startHigh - request.startLow),
          "startLow must be below startHigh");
  require(request.points >= 2, "points must be 2 or more");
  for (const FiniteSum& objective : request.objectives)
    require(objective.terms >= 1 && objective.evaluate, "each objective needs a term and a function");
  for (const Constraint& constraint : set.constraints)
    require(constraint.function.terms >= 1 && constraint.function.evaluate,
            "each constraint needs a term and a function");
  for (const Index size : {set.lower.size(), set.upper.size()})
    require(size == 0 || size == request.dimension, "bounds must be empty, or have an entry for each variable");
  require((set.lower.array() < kInfinity).all() && (set.upper.array() > -kInfinity).all() &&
              (set.lower.size() != set.upper.size() || (set.lower.array() <= set.upper.array()).all()),
          "each variable needs a value from its lower bound to its upper one");
}

Shape shapeFor(const FrontRequest& request, const FeasibleSet& set) {
  Shape shape{.dimension = request.dimension, .termCounts = {}, .startBox = {request.startLow, request.startHigh}};
  for (const FiniteSum& objective : request.objectives) shape.termCounts.push_back(objective.terms);
  if (set.lower.size() == 0 && set.upper.size() == 0 && set.constraints.empty()) return shape;
  shape.lower = set.lower.size() > 0 ? set.lower : Vector::Constant(request.dimension, -kInfinity);
  shape.upper = set.upper.size() > 0 ? set.upper : Vector::Constant(request.dimension, kInfinity);
  for (const auto& [function, isEquality] : set.constraints) shape.constraints.push_back({function.terms, isEquality});
  return shape;
}

StopToken stopOf(const FrontRequest& request) {
  return StopToken([&request] {
#ifdef __cpp_lib_jthread
    if (request.stop.stop_requested()) return true;
#endif
    return request.shouldStop && request.shouldStop();
  });
}

}  // namespace

ParetoFront findFront(const FrontRequest& request) {
  ConstrainedFront front = findConstrainedFront(request, {});
  return {std::move(front.values), std::move(front.points), std::move(front.omegas), std::move(front.stopReason)};
}

ConstrainedFront findConstrainedFront(const FrontRequest& request, const FeasibleSet& set) {
  checkRequest(request, set);
  std::vector<const FiniteSum*> functions;
  for (const FiniteSum& objective : request.objectives) functions.push_back(&objective);
  for (const Constraint& constraint : set.constraints) functions.push_back(&constraint.function);
  std::vector<std::vector<Index>> orders;
  for (const FiniteSum* function : functions) {
    orders.push_back(indices(function->terms));
    Random(request.seed, Stream::Shuffle, orders.size()).shuffle(orders.back());
  }
  const auto shuffledTerms = [&](Index i) -> TermFunction {
    return [&, i](Index term, const Vector& x, Vector* gradient) {
      return functions[i]->evaluate(orders[i][term], x, gradient);
    };
  };
  const TermwiseObjectives objectives(shapeFor(request, set), shuffledTerms,
                                      std::max<Index>(1000, 20 * request.dimension));
  Account account(Execution(request.threads, stopOf(request)));
  const auto builder = makeDescentFront({Method::named(request.sampled ? "smop-s" : "dmop"),
                                         {objectives, account},
                                         SolverOptions::secondOrder(),
                                         {.procedure = Procedure::Refined, .points = request.points},
                                         request.seed});
  try {
    while (!builder->stopReason()) builder->advance();
  } catch (const Cancelled&) {
    builder->conclude();
  }
  Front front = builder->takeFront();
  const StopReason stop = builder->stopReason().value_or(StopReason::Request);
  std::optional<Index> culprit = builder->culprit();
  if (culprit && stop == StopReason::Infeasible) *culprit -= objectives.count();
  return {{std::move(front.values), std::move(front.points), std::move(front.omegas), nameOf(stop).key},
          std::move(front.constraints),
          culprit};
}

}  // namespace smop
