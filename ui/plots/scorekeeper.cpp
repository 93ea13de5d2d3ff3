#include "ui/plots/scorekeeper.h"

#include "core/metrics/distance.h"

namespace smop {
namespace {

std::shared_ptr<const Matrix> latestFront(const Track& track) {
  return track.steps == track.method->steps() ? track.values : track.method->rounds.back().values;
}

std::vector<Vector> distancesOf(std::vector<const Matrix*> fronts, const Matrix& knownFront, const Extent& extent,
                                const Execution& execution) {
  std::vector<Vector> distances;
  const Matrix none;
  for (const Matrix*& front : fronts) {
    const Matrix* own = std::exchange(front, &none);
    const Matrix reference = knownFront.size() > 0 ? knownFront : pooledFront(fronts);
    distances.push_back(reference.size() > 0 && own->size() > 0 ? distancesFrom(reference, *own, extent, execution)
                                                                : Vector());
    front = own;
  }
  return distances;
}

}  // namespace

Scorekeeper::Standing Scorekeeper::standingOf(const Tracks& tracks, const Matrix& knownFront,
                                              const Execution& execution) {
  static const auto kNoFront = std::make_shared<const Matrix>();
  std::vector<SharedMatrix> key;
  std::vector<const Matrix*> fronts;
  std::vector<const Matrix*> latest;
  double accuracy = 0;
  for (const Track& track : tracks.methods) {
    for (const SharedMatrix& front : {track.values, latestFront(track)})
      key.push_back(front && front->size() > 0 ? front : kNoFront);
    fronts.push_back(key[key.size() - 2].get());
    latest.push_back(key.back().get());
    accuracy = std::max(accuracy, track.method->accuracy());
  }
  const std::scoped_lock lock(mutex_);
  const auto isSame = [](const SharedMatrix& wanted, const std::weak_ptr<const Matrix>& known) {
    return wanted == known.lock();
  };
  if (knownFront.cols() == knownPoints_ && std::ranges::equal(key, fronts_, isSame)) return standing_;

  Standing standing{compareFronts(fronts, knownFront.size() == 0 && fronts != latest ? pooledFront(latest) : knownFront,
                                  execution, accuracy)};
  if (const auto& extent = standing.comparison.extent) {
    standing.distances = distancesOf(fronts, knownFront, *extent, execution);
    const Matrix* fullest = std::ranges::max(fronts, {}, &Matrix::cols);
    standing.resolution =
        resolutionOf(knownFront.size() > 0 ? knownFront : pooledFront({&fullest, 1}), *extent, execution);
  }
  fronts_.assign(key.begin(), key.end());
  knownPoints_ = knownFront.cols();
  return standing_ = standing;
}

std::vector<Hypervolumes> Scorekeeper::hypervolumesOf(const Tracks& tracks, const Extent& extent,
                                                      const Execution& execution) {
  const std::scoped_lock lock(mutex_);
  if (extent_.low.size() != extent.low.size() || extent_.low != extent.low || extent_.span != extent.span)
    volumes_.clear();
  extent_ = extent;
  std::erase_if(volumes_, [](const auto& entry) { return entry.first.expired(); });
  std::vector<Hypervolumes> all;
  for (const Track& track : tracks.methods) {
    Hypervolumes& volumes = all.emplace_back();
    for (const RoundRecord& round : track.method->rounds) {
      execution.throwIfStopped();
      if (round.values && !volumes_.contains(round.values))
        volumes_[round.values] = scaledHypervolume(*round.values, extent, kQuickEffort).value;
      volumes.push_back(round.values ? volumes_[round.values] : kUndefined);
    }
  }
  return all;
}

}  // namespace smop
