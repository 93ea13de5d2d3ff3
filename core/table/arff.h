#pragma once

#include <string>
#include <string_view>

#include "core/table/table.h"

// Weka's and OpenML's format. Debian 12 has no library that reads it from C++.
namespace smop {

bool looksLikeArff(std::string_view text);

/// Decoded text with dense or sparse rows.
Table parseArff(std::string_view text, const std::string& file, const Monitor& monitor, Strings& notices);

}  // namespace smop
