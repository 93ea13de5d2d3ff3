#include "core/front/stages/axis_scan.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// Three or four points to a dip find it, so a line may have about thirty. Narrower ones show on a shorter line.
constexpr Index kPointsOnLine = 100;
constexpr Index kMostDips = 12;
constexpr int kParabolaSteps = 3;
constexpr Index kMostAxes = 100;
/// Less is no gain.
constexpr double kClearlyBetter = 1e-7;

struct Probe {
  double at = 0;
  double height = kInfinity;
  Vector place = {};
};

/// Three probes, of which the middle one is lowest.
struct Dip {
  std::array<Probe, 3> probes;

  const Probe& bottom() const { return probes[1]; }

  /// The vertex of their parabola, or else the middle of the wider side.
  double nextGuess() const {
    const auto& [left, middle, right] = probes;
    const double a = (middle.at - left.at) * (right.height - middle.height);
    const double b = (right.at - middle.at) * (left.height - middle.height);
    const double vertex = middle.at + ((right.at - middle.at) * b - (middle.at - left.at) * a) / (2 * (a + b));
    if (vertex > left.at && vertex < right.at && vertex != middle.at) return vertex;
    return (middle.at + (middle.at - left.at > right.at - middle.at ? left.at : right.at)) / 2;
  }

  void narrow(Probe probe) {
    const std::size_t side = probe.at < bottom().at ? 0 : 2;
    if (probe.height < bottom().height) {
      probes[2 - side] = std::exchange(probes[1], std::move(probe));
    } else {
      probes[side] = std::move(probe);
    }
  }
};

/// One start on its way through the axes. Its height is a weighted sum of the numbers, which is smooth.
class AxisScan {
 public:
  AxisScan(const Survey& survey, const Vector& x, Random& random)
      : survey_(survey), random_(random), x_(x), place_(survey({x})), weights_(place_.size()) {
    for (double& weight : weights_) weight = random.uniform(0.1, 1);
  }

  const Vector& x() const { return x_; }

  /// Returns x at the deepest other dip, if there is one.
  Vector scan(Index axis, const Box& range) {
    const std::vector<double> line = lineOver(range);
    std::vector<Dip> dips = dipsAmong(probe(axis, line));
    for (int step = 0; step < kParabolaSteps && !dips.empty(); ++step) {
      std::vector<double> guesses(dips.size());
      std::ranges::transform(dips, guesses.begin(), &Dip::nextGuess);
      std::vector<Probe> probes = probe(axis, guesses);
      for (std::size_t k = 0; k < dips.size(); ++k) dips[k].narrow(std::move(probes[k]));
    }
    std::ranges::stable_sort(dips, {}, [](const Dip& dip) { return dip.bottom().height; });
    const auto better = std::ranges::find_if(dips, [&](const Dip& dip) {
      const Vector change = dip.bottom().place - place_;
      return change.maxCoeff() <= 0 && change.minCoeff() < -kClearlyBetter;
    });
    if (better != dips.end()) {
      x_[axis] = better->bottom().at;
      place_ = better->bottom().place;
    }
    const double step = 2 * (line.back() - line.front()) / kPointsOnLine;
    const auto other =
        std::ranges::find_if(dips, [&](const Dip& dip) { return std::abs(dip.bottom().at - x_[axis]) > step; });
    return other == dips.end() ? Vector() : movedTo(axis, other->bottom().at);
  }

 private:
  Vector movedTo(Index axis, double at) const {
    Vector x = x_;
    x[axis] = at;
    return x;
  }

  std::vector<double> lineOver(const Box& range) {
    const bool byMagnitude = random_.below(2) == 0;
    const double offset = random_.uniform();
    std::vector<double> line{range.low};
    for (Index k = 0; k < kPointsOnLine; ++k)
      line.push_back(valueAtShare(range, (static_cast<double>(k) + offset) / kPointsOnLine, byMagnitude));
    line.push_back(range.high);
    return line;
  }

  std::vector<Probe> probe(Index axis, const std::vector<double>& line) {
    std::vector<Vector> xs;
    for (const double at : line) xs.push_back(movedTo(axis, at));
    const Matrix places = survey_(std::move(xs));
    std::vector<Probe> probes;
    for (Index k = 0; k < places.cols(); ++k) probes.push_back({line[k], weights_.dot(places.col(k)), places.col(k)});
    return probes;
  }

  static std::vector<Dip> dipsAmong(const std::vector<Probe>& probes) {
    std::vector<Dip> dips;
    const Index last = std::ssize(probes) - 1;
    for (Index k = 0; k <= last; ++k) {
      const Probe left = k > 0 ? Probe{probes[k - 1].at, probes[k - 1].height} : Probe{probes[k].at};
      const Probe right = k < last ? Probe{probes[k + 1].at, probes[k + 1].height} : Probe{probes[k].at};
      if (probes[k].height < left.height && probes[k].height <= right.height)
        dips.push_back({{left, probes[k], right}});
    }
    // The grid says little of a dip's depth, but its parabola does.
    const auto depth = [](const Dip& dip) {
      const auto& [left, middle, right] = dip.probes;
      const double bend = left.height - 2 * middle.height + right.height;
      return middle.height - (std::isfinite(bend) ? std::pow(left.height - right.height, 2) / (8 * bend) : 0);
    };
    std::ranges::stable_sort(dips, {}, depth);
    dips.resize(std::min(std::ssize(dips), kMostDips));
    return dips;
  }

  const Survey& survey_;
  Random& random_;
  Vector x_;
  Vector place_;
  Vector weights_;
};

}  // namespace

std::vector<Vector> scanAxes(const Survey& survey, const std::vector<Box>& ranges, const Vector& x, Random& random) {
  constexpr std::size_t kOtherDips = 4;
  constexpr double kChanceOfShortLine = 0.3;
  std::vector<Index> axes = indices(x.size());
  random.shuffle(axes);
  axes.resize(std::min(x.size(), kMostAxes));
  AxisScan scan(survey, x, random);
  std::vector<Vector> found;
  for (const Index axis : axes) {
    if (Vector other = scan.scan(axis, ranges[axis]); other.size() > 0 && found.size() < kOtherDips)
      found.push_back(std::move(other));
    if (random.uniform() >= kChanceOfShortLine) continue;
    const auto [low, high] = ranges[axis];
    const double reach = (high - low) * std::pow(10, -random.uniform(0.5, 2));
    const double centre = std::clamp(scan.x()[axis], low, high);
    scan.scan(axis, {std::max(low, centre - reach), std::min(high, centre + reach)});
  }
  if (scan.x() != x) found.push_back(scan.x());
  return found;
}

}  // namespace smop
