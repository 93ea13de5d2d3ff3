#include "core/problem/noisy_objectives.h"

#include "core/base/random.h"
#include "core/problem/termwise_objectives.h"

namespace smop {

Matrix drawShifts(Index dimension, const Noise& noise, std::uint64_t seed) {
  Random random(seed, Stream::Noise);
  Matrix shifts(dimension, noise.width > 0 ? noise.samples : 1);
  for (double& shift : shifts.reshaped()) shift = random.uniform(-noise.width / 2, noise.width / 2);
  return shifts;
}

std::unique_ptr<Objectives> makeNoisyObjectives(Shape shape, Index count, FunctionSource functions,
                                                const Matrix& shifts, std::uint64_t seed) {
  auto shuffled = std::make_shared<std::vector<Matrix>>();
  for (Index i = 0; i < count; ++i) {
    std::vector<Index> order = indices(shifts.cols());
    Random(seed, Stream::Shuffle, i).shuffle(order);
    shuffled->emplace_back(shifts(Eigen::indexing::all, order));
  }
  shape.termCounts.assign(count, shifts.cols());
  auto source = [shuffled, functions = std::move(functions)](Index i) -> TermFunction {
    return [shuffled, i, function = functions(i), shifted = Vector()](Index term, const Vector& x,
                                                                      Vector* gradient) mutable {
      shifted = x + (*shuffled)[i].col(term);
      return function(shifted, gradient);
    };
  };
  // The terms are small shifts of one function, so a few give its curvature.
  constexpr Index kCurvatureTerms = 32;
  return std::make_unique<TermwiseObjectives>(std::move(shape), std::move(source), kCurvatureTerms);
}

}  // namespace smop
