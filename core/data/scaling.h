#pragma once

#include "core/data/dataset.h"
#include "core/data/import_options.h"

namespace smop {

/// Learns each feature's scaling on the examples' rows. An absent entry counts as 0, and a constant feature becomes 0.
/// Automatic is minmax, or maxabs for wide sparse data, where minmax would bury the few entries under a constant.
Scaling learnScaling(const Examples& examples, Scale scale, const Execution& execution);

}  // namespace smop
