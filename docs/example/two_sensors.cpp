// One line is to be fitted to the readings of two sensors that disagree. Each sensor's mean squared error is an
// objective, and the front holds every fit that is not worse for both.
#include <smop/smop.h>

#include <cmath>
#include <cstdio>

namespace {

smop::FiniteSum squaredError(double slope, double offset) {
  constexpr std::ptrdiff_t kReadings = 200;
  const auto errorOfReading = [=](std::ptrdiff_t k, const Eigen::VectorXd& line, Eigen::VectorXd* gradient) {
    const double time = static_cast<double>(k) / kReadings;
    const double reading = slope * time + offset + 0.01 * std::sin(1000 * time);
    const double residual = line[0] * time + line[1] - reading;
    if (gradient) *gradient << 2 * residual * time, 2 * residual;
    return residual * residual;
  };
  return {kReadings, errorOfReading};
}

}  // namespace

int main() {
  smop::FrontRequest request;
  request.dimension = 2;
  request.objectives = {squaredError(2, 0), squaredError(1, 0.8)};
  request.points = 200;
  const smop::ParetoFront front = smop::findFront(request);

  std::printf("%td points; stopped on: %s\n", front.values.cols(), front.stopReason.c_str());
  std::printf("first sensor alone: slope %.2f, offset %.2f\n", front.points(0, 0), front.points(1, 0));
  Eigen::Index fairest = 0;
  const double error = front.values.colwise().maxCoeff().minCoeff(&fairest);
  std::printf("fairest: slope %.2f, offset %.2f, error %.4f\n", front.points(0, fairest), front.points(1, fairest),
              error);
}
