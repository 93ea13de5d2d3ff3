#include "core/solver/steps/signed_ldl.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace smop {

// A row of L has entries along the elimination tree's paths from those of the matrix.
SignedLdl::SignedLdl(std::vector<SparseVector> columns, Vector signs)
    : columns_(std::move(columns)), signs_(std::move(signs)), rowStarts_{0}, columnStarts_(columns_.size() + 1) {
  const auto size = static_cast<int>(columns_.size());
  std::vector<int> parents(size, -1);
  std::vector<int> lastRow(size, -1);
  for (int k = 0; k < size; ++k) {
    lastRow[k] = k;
    for (const auto& [row, value] : columns_[k]) {
      for (auto i = static_cast<int>(row); lastRow[i] != k; i = parents[i]) {
        if (parents[i] < 0) parents[i] = k;
        lastRow[i] = k;
        ofRows_.push_back(i);
        ++columnStarts_[i + 1];
      }
    }
    std::sort(ofRows_.begin() + rowStarts_.back(), ofRows_.end());
    rowStarts_.push_back(static_cast<int>(ofRows_.size()));
  }
  std::partial_sum(columnStarts_.begin(), columnStarts_.end(), columnStarts_.begin());
  rows_.resize(ofRows_.size());
  values_.resize(ofRows_.size());
  inversePivots_.resize(size);
}

const Vector& SignedLdl::factorise(const Vector& diagonal) {
  constexpr double kLeastPivot = 1e-12;
  changes_.setZero(diagonal.size());
  Vector work = changes_;
  std::vector<int> ends = columnStarts_;
  for (int k = 0; k < diagonal.size(); ++k) {
    for (const auto& [row, value] : columns_[k]) work[row] += value;
    double pivot = diagonal[k];
    double size = std::abs(pivot);
    for (int entry = rowStarts_[k]; entry < rowStarts_[k + 1]; ++entry) {
      const int i = ofRows_[entry];
      const double value = std::exchange(work[i], 0);
      const int end = ends[i]++;
      for (int p = columnStarts_[i]; p < end; ++p) work[rows_[p]] -= values_[p] * value;
      rows_[end] = k;
      values_[end] = value * inversePivots_[i];
      pivot -= values_[end] * value;
      size += std::abs(values_[end] * value);
    }
    const double rounding = kEpsilon * size;
    const double fixed = signs_[k] * std::max({std::abs(pivot), rounding, kLeastPivot});
    if (signs_[k] * pivot < -rounding) changes_[k] = fixed - pivot;
    inversePivots_[k] = 1 / fixed;
  }
  return changes_;
}

void SignedLdl::solveInPlace(Vector& v) const {
  for (Index i = 0; i < v.size(); ++i) {
    const double value = v[i];
    for (int p = columnStarts_[i]; p < columnStarts_[i + 1]; ++p) v[rows_[p]] -= values_[p] * value;
  }
  for (Index i = v.size() - 1; i >= 0; --i) {
    double value = v[i] * inversePivots_[i];
    for (int p = columnStarts_[i]; p < columnStarts_[i + 1]; ++p) value -= values_[p] * v[rows_[p]];
    v[i] = value;
  }
}

}  // namespace smop
