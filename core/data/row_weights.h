#pragma once

#include "core/data/dataset.h"
#include "core/table/data_file.h"

namespace smop {

/// Throws InputError for a weight that is missing or negative in a row with a label.
std::vector<double> checkedWeights(const Column& column, const std::vector<std::int8_t>& labels, const DataFile& file);

/// Whole weights are counts of rows. Others say only how rows compare, so they are scaled to add up to the effective
/// number of rows, (Σw)² / Σw² (Kish, Survey Sampling, 1965). That changes no loss or rate, but the intervals.
/// Returns a sentence that says which it is.
std::string settleWeights(Examples& examples);

/// Under these, both classes weigh the same in the loss over all rows.
std::array<double, 2> balancingWeights(const Examples& examples);

}  // namespace smop
