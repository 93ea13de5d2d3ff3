#pragma once

#include <string>
#include <string_view>

#include "core/table/table.h"

// Weka's and OpenML's format. Debian 12 has no library that reads it from C++.
namespace smop {

bool looksLikeArff(std::string_view text);

/// Decoded text with dense or sparse rows. Their weights, if any has one, are a further column.
Table parseArff(std::string_view text, const std::string& file, const Monitor& monitor);

}  // namespace smop
