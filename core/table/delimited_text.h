#pragma once

#include <string>
#include <string_view>

#include "core/table/grid.h"
#include "core/table/read_options.h"

namespace smop {

/// The separator that gives the first rows the most even width.
Separator detectSeparator(std::string_view text);

/// Splits decoded text into cells. Quotes follow RFC 4180, and may have spaces round them.
Grid parseDelimited(std::string_view text, Separator separator, const std::string& file, const Monitor& monitor);

}  // namespace smop
