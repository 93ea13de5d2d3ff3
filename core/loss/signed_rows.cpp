#include "core/loss/signed_rows.h"

#include <hwy/aligned_allocator.h>
#include <hwy/cache_control.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <new>
#include <numeric>

#include "core/base/random.h"

namespace smop {
namespace {

constexpr Index kRowsBetweenStopChecks = 960;

using AlignedArray = decltype(hwy::AllocateAligned<double>(0));

AlignedArray alignedZeros(Index count) {
  AlignedArray array = hwy::AllocateAligned<double>(count);
  if (!array) throw std::bad_alloc();
  std::fill_n(array.get(), count, 0.0);
  return array;
}

/// Enough chunks for many cores, but each worth waking a thread for and much dearer than adding up its result.
Index chunkCount(Index rows, Index workPerRow, Index resultSize) {
  constexpr Index kLeastWork = 200'000;
  constexpr Index kMostResults = 2'000'000;
  const Index chunks = std::min(rows * workPerRow / std::max(kLeastWork, 16 * resultSize), kMostResults / resultSize);
  return static_cast<Index>(std::bit_floor(static_cast<std::size_t>(std::clamp<Index>(chunks, 1, 64))));
}

/// Visits one of `chunks` equal parts of the rows in slices, between which a stop takes effect.
template <typename Visit>
void forEachSlice(Index rows, Index chunk, Index chunks, const Execution& execution, Visit visit) {
  const Index end = rows * (chunk + 1) / chunks;
  for (Index begin = rows * chunk / chunks; begin < end; begin += kRowsBetweenStopChecks) {
    execution.throwIfStopped();
    visit(begin, std::min(end, begin + kRowsBetweenStopChecks));
  }
}

}  // namespace

SignedRows::SignedRows(const Examples& examples, std::span<const Index> rows, const Scaling& scaling, Storage storage,
                       const Execution& execution, const TargetUnits& units)
    : count_(std::ssize(rows)), width_(examples.features->columnCount + 1), common_(Vector::Zero(width_)) {
  for (std::size_t k = 0; k < rows.size() && !examples.targets.empty(); ++k)
    targets_.push_back((examples.targets[rows[k]] - units.centre) / units.scale);
  if (std::ranges::any_of(rows, [&](Index row) { return examples.weightInLoss(row) != 1; })) {
    for (const Index row : rows)
      weightsBefore_.push_back(weightsBefore_.back() + weights_.emplace_back(examples.weightInLoss(row)));
  }
  Index entries = count_;
  for (const Index row : rows) entries += examples.features->starts[row + 1] - examples.features->starts[row];
  // A stored entry costs about three times a dense one.
  if (storage == Storage::Sparse || (storage == Storage::Automatic && 3 * entries < count_ * width_)) {
    storeSparse(examples, rows, scaling, execution);
  } else {
    storeDense(examples, rows, scaling, execution);
  }
}

void SignedRows::storeDense(const Examples& examples, std::span<const Index> rows, const Scaling& scaling,
                            const Execution& execution) {
  reserveLarge(dense_, count_ * width_);
  Vector scaled(width_);
  for (const Index row : rows) {
    execution.throwIfStopped();
    scaled << scaling.offset, 1;
    examples.features->forEachInRow(row, [&](Index j, double value) { scaled[j] += value * scaling.factor[j]; });
    scaled *= examples.labels[row];
    dense_.insert(dense_.end(), scaled.begin(), scaled.end());
  }
}

void SignedRows::storeSparse(const Examples& examples, std::span<const Index> rows, const Scaling& scaling,
                             const Execution& execution) {
  // A column without zeros keeps its offset: that may be huge, as for a timestamp, and would cancel badly.
  std::vector<Index> stored(width_, 0);
  std::vector<bool> member(examples.features->rowCount(), false);
  for (const Index row : rows) member[row] = true;
  for (Index row = 0; row < std::ssize(member); ++row) {
    if (member[row]) examples.features->forEachInRow(row, [&](Index j, double /*value*/) { ++stored[j]; });
  }
  for (Index j = 0; j + 1 < width_; ++j) common_[j] = stored[j] < count_ ? scaling.offset[j] : 0;

  sparse_.columnCount = width_;
  const SparseRows& source = *examples.features;
  reserveLarge(sparse_.starts, rows.size() + 1);
  for (const Index row : rows)
    sparse_.starts.push_back(sparse_.starts.back() + source.starts[row + 1] - source.starts[row] + 1);
  sparse_.resizeEntries(sparse_.starts.back(), execution);
  const auto copyRow = [&](Index k) {
    const double sign = examples.labels[rows[k]];
    Index at = sparse_.starts[k];
    const auto store = [&](Index j, double value) {
      sparse_.columns[at] = static_cast<std::uint32_t>(j);
      sparse_.values[at++] = sign * value;
    };
    source.forEachInRow(rows[k], [&](Index j, double value) {
      store(j, value * scaling.factor[j] + (scaling.offset[j] - common_[j]));
    });
    store(width_ - 1, 1);
  };
  const Index chunks = chunkCount(count_, entriesPerRow(), 1);
  execution.forEach(chunks, [&](Index chunk) {
    forEachSlice(count_, chunk, chunks, execution, [&](Index begin, Index end) {
      // The rows come in shuffled order, so each would otherwise wait for memory.
      constexpr Index kAhead = 12;
      for (Index k = begin; k < end; ++k) {
        hwy::Prefetch(source.starts.data() + rows[std::min(k + 2 * kAhead, count_ - 1)]);
        const Index coming = rows[std::min(k + kAhead, count_ - 1)];
        for (const Index at : {source.starts[coming], std::midpoint(source.starts[coming], source.starts[coming + 1]),
                               source.starts[coming + 1]}) {
          hwy::Prefetch(source.values.data() + at);
          hwy::Prefetch(source.columns.data() + at);
        }
        copyRow(k);
      }
    });
  });
}

kernels::RowsView SignedRows::view() const {
  const double* targets = targets_.empty() ? nullptr : targets_.data();
  const double* weights = weights_.empty() ? nullptr : weights_.data();
  if (isSparse())
    return {width_, sparse_.values.data(), sparse_.starts.data(), sparse_.columns.data(), targets, weights};
  return {.width = width_, .values = dense_.data(), .targets = targets, .weights = weights};
}

Index SignedRows::entriesPerRow() const {
  return isSparse() ? 1 + std::ssize(sparse_.values) / std::max<Index>(count_, 1) : width_;
}

std::vector<LossSums> SignedRows::sums(std::span<const Prefix> prefixes, Need need, const Execution& execution,
                                       const Term& term) const {
  // Points with like sizes share a panel, as it runs to the largest of them.
  std::vector<Index> order = indices(std::ssize(prefixes));
  std::ranges::stable_sort(order, std::greater(), [&](Index p) { return prefixes[p].size; });
  const Index narrow = kernels::lanes();
  // With very many features only a narrow panel stays in the cache.
  const Index wide = width_ > 4096 ? narrow : kernels::kPanelVectors * narrow;
  std::vector<std::span<const Index>> panels;
  for (std::span<const Index> rest = order; !rest.empty(); rest = rest.subspan(panels.back().size())) {
    const bool fewAndUnlike =
        std::ssize(rest) <= 2 * narrow && prefixes[rest.front()].size != prefixes[rest.back()].size;
    panels.push_back(rest.first(std::min(std::ssize(rest), fewAndUnlike ? narrow : wide)));
  }
  std::vector<LossSums> results(prefixes.size());
  execution.forEach(std::ssize(panels),
                    [&](Index k) { sumPanel(prefixes, panels[k], need, term, results, execution); });
  return results;
}

void SignedRows::sumPanel(std::span<const Prefix> prefixes, std::span<const Index> members, Need need, const Term& term,
                          std::vector<LossSums>& results, const Execution& execution) const {
  const Index lanes = (std::ssize(members) + kernels::lanes() - 1) / kernels::lanes() * kernels::lanes();
  const AlignedArray input = alignedZeros((width_ + 1) * lanes);
  Eigen::Map<Matrix> points(input.get(), lanes, width_ + 1);
  for (Index lane = 0; lane < std::ssize(members); ++lane) {
    const Prefix& prefix = prefixes[members[lane]];
    points.row(lane) << toStored(*prefix.x).transpose(), static_cast<double>(prefix.size);
  }

  const Index rows = prefixes[members.front()].size;
  const Index outputs = need == Need::Gradients ? width_ + 3 : 3;
  const Index chunks = chunkCount(rows, entriesPerRow() + 16, outputs);
  std::vector<AlignedArray> partial(chunks);
  execution.forEach(chunks, [&](Index chunk) {
    partial[chunk] = alignedZeros(outputs * lanes);
    double* const out = partial[chunk].get();
    const kernels::Panel panel{lanes, input.get(), input.get() + width_ * lanes,
                               out,   out + lanes, need == Need::Gradients ? out + 3 * lanes : nullptr,
                               term};
    forEachSlice(rows, chunk, chunks, execution,
                 [&](Index begin, Index end) { kernels::accumulateLosses(view(), begin, end, panel); });
  });

  Eigen::Map<Matrix> total(partial.front().get(), lanes, outputs);
  for (Index chunk = 1; chunk < chunks; ++chunk) total += Eigen::Map<Matrix>(partial[chunk].get(), lanes, outputs);
  for (Index lane = 0; lane < std::ssize(members); ++lane) {
    LossSums& result = results[members[lane]];
    result.loss = total(lane, 0);
    result.weight = weightOf(prefixes[members[lane]].size);
    (targets_.empty() ? result.above : result.errors) = total(lane, 1);
    (targets_.empty() ? result.below : result.fourthPowers) = total(lane, 2);
    if (need == Need::Gradients) result.gradient = fromStored(total.row(lane).tail(width_).transpose());
  }
}

LossSums SignedRows::sumsOver(const Vector& x, std::span<const Index> rows, const Term& term) const {
  const Vector stored = toStored(x);
  LossSums sums{.gradient = Vector::Zero(width_)};
  for (const Index row : rows) {
    const double z = rowTimes(row, stored);
    const double weight = weights_.empty() ? 1 : weights_[row];
    double slope = 0;
    if (term.kind == Term::Kind::Sigmoid) {
      const double share = 1 / (1 + std::exp(-term.sharpness * z));
      sums.loss += weight * share;
      slope = term.sharpness * share * (1 - share);
    } else {
      sums.loss += weight * (targets_.empty() ? logisticLoss(z) : std::pow(z - targets_[row], 2) / 2);
      slope = targets_.empty() ? -1 / (1 + std::exp(z)) : z - targets_[row];
    }
    addRow(row, weight * slope, sums.gradient);
  }
  sums.gradient = fromStored(sums.gradient);
  sums.weight = static_cast<double>(rows.size()) * (weightOf(count_) / static_cast<double>(count_));
  return sums;
}

Matrix SignedRows::hessianSum(const Vector& x, Index size, const Execution& execution) const {
  const Index panel = kernels::kPanelVectors * kernels::lanes();
  const Index stride = (width_ + panel - 1) / panel * panel;
  const Index entries = entriesPerRow();
  const Index chunks = chunkCount(size, entries * entries / (isSparse() ? 2 : 16) + entries, width_ * width_);
  const Vector stored = toStored(x);
  std::vector<AlignedArray> partial(chunks);
  execution.forEach(chunks, [&](Index chunk) {
    partial[chunk] = alignedZeros(stride * width_);
    std::vector<double> weights(kRowsBetweenStopChecks);
    forEachSlice(size, chunk, chunks, execution, [&](Index begin, Index end) {
      kernels::curvatureWeights(view(), begin, end, stored.data(), weights.data());
      kernels::accumulateGram(view(), begin, end, weights.data(), partial[chunk].get(), stride);
    });
  });
  Eigen::Map<Matrix> upper(partial.front().get(), stride, width_);
  for (Index chunk = 1; chunk < chunks; ++chunk) upper += Eigen::Map<Matrix>(partial[chunk].get(), stride, width_);
  if (isSparse()) {
    const Vector mixed = upper.col(width_ - 1).head(width_) + upper(width_ - 1, width_ - 1) / 2 * common_;
    for (Index j = 0; j < width_; ++j)
      upper.col(j).head(j + 1) += common_[j] * mixed.head(j + 1) + mixed[j] * common_.head(j + 1);
  }
  // In tiles, since one side of a transpose jumps through memory.
  constexpr Index kTile = 16;
  Matrix sum = upper.topRows(width_);
  for (Index first = 0; first < width_; first += kTile) {
    for (Index i = first + 1; i < width_; ++i) {
      for (Index j = first; j < std::min(i, first + kTile); ++j) sum(i, j) = upper(j, i);
    }
  }
  return sum;
}

HessianOperator SignedRows::hessianSumOperator(const Vector& x, Index size) const {
  Vector weights(size);
  kernels::curvatureWeights(view(), 0, size, toStored(x).data(), weights.data());
  Vector diagonal = Vector::Zero(width_);
  for (Index row = 0; row < size; ++row) {
    if (isSparse()) {
      sparse_.forEachInRow(row, [&](Index j, double value) { diagonal[j] += weights[row] * value * value; });
    } else {
      diagonal += weights[row] * Eigen::Map<const Vector>(&dense_[row * width_], width_).cwiseAbs2();
    }
  }
  auto times = [this, weights = std::move(weights)](const Vector& v) {
    const Vector stored = toStored(v);
    Vector sum = Vector::Zero(width_);
    for (Index row = 0; row < weights.size(); ++row) addRow(row, weights[row] * rowTimes(row, stored), sum);
    return fromStored(sum);
  };
  return {std::move(times), std::move(diagonal), size};
}

/// Measured. The sparse product has no vector form, so it takes longer for its size.
double SignedRows::hessianCost() const { return static_cast<double>(entriesPerRow()) * (isSparse() ? 2 : 0.25); }

double SignedRows::rowTimes(Index row, const Vector& x) const {
  if (!isSparse()) return Eigen::Map<const Vector>(&dense_[row * width_], width_).dot(x);
  double sum = 0;
  sparse_.forEachInRow(row, [&](Index j, double value) { sum += value * x[j]; });
  return sum;
}

void SignedRows::addRow(Index row, double factor, Vector& sum) const {
  if (isSparse()) {
    sparse_.forEachInRow(row, [&](Index j, double value) { sum[j] += factor * value; });
  } else {
    sum += factor * Eigen::Map<const Vector>(&dense_[row * width_], width_);
  }
}

Vector SignedRows::toStored(const Vector& x) const {
  Vector stored = x;
  stored[width_ - 1] += common_.dot(x);
  return stored;
}

Vector SignedRows::fromStored(const Vector& gradient) const { return gradient + gradient[width_ - 1] * common_; }

}  // namespace smop
