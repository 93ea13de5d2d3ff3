#pragma once

#include <cstdint>

#include "core/data/dataset.h"
#include "core/data/typed_columns.h"

namespace smop {

/// Labels, groups, splits, encodes and scales. The seed decides which rows are held out.
Dataset buildDataset(const DataFile& file, const TypedColumns& typed, const ImportOptions& options, std::uint64_t seed,
                     const Monitor& monitor);

}  // namespace smop
