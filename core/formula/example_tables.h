#pragma once

#include <optional>
#include <string>

namespace smop::formula {

/// As CSV, the invented data of the gallery: "example:returns", "example:morning" and "example:evening". None for any
/// other name.
std::optional<std::string> exampleTable(std::string_view name);

}  // namespace smop::formula
