#include "core/api/smop.h"

#include <cmath>
#include <stdexcept>

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/front/refined_procedure.h"
#include "core/problem/termwise_objectives.h"

namespace smop {
namespace {

void checkRequest(const FrontRequest& request) {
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
}

}  // namespace

ParetoFront findFront(const FrontRequest& request) {
  checkRequest(request);
  Shape shape{.dimension = request.dimension, .termCounts = {}, .startBox = {request.startLow, request.startHigh}};
  std::vector<std::vector<Index>> orders;
  for (const FiniteSum& objective : request.objectives) {
    shape.termCounts.push_back(objective.terms);
    Random(request.seed, Stream::Shuffle, shape.termCounts.size())
        .shuffle(orders.emplace_back(indices(objective.terms)));
  }
  const auto shuffledTerms = [&](Index i) -> TermFunction {
    return [&, i](Index term, const Vector& x, Vector* gradient) {
      return request.objectives[i].evaluate(orders[i][term], x, gradient);
    };
  };
  const TermwiseObjectives objectives(shape, shuffledTerms, std::max<Index>(1000, 20 * request.dimension));
  const SolverContext context{objectives, request.sampled ? Method::SmopS : Method::Dmop, SolverOptions::secondOrder(),
                              request.seed, Execution(request.threads, request.stop)};
  const auto builder = makeRefinedProcedure(context, {.procedure = Procedure::Refined, .points = request.points}, {});
  try {
    while (!builder->stopReason()) builder->advance();
  } catch (const Cancelled&) {
    builder->conclude();
  }
  Front front = builder->takeFront();
  return {std::move(front.values), std::move(front.points), std::move(front.omegas),
          nameOf(builder->stopReason().value_or(StopReason::Request)).key};
}

}  // namespace smop
