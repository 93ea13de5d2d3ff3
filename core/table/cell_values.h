#pragma once

#include <optional>
#include <string_view>

#include "core/table/read_options.h"

// What a single cell may mean.
namespace smop {

/// What a spreadsheet shows for a formula that failed, such as #DIV/0! or #N/A.
bool isErrorValue(std::string_view cell);

/// Empty, ?, NA, N/A, NaN, null, or a spreadsheet's error value.
bool isMissing(std::string_view cell);

/// Also a dash, a full stop, Stata's .a to .z, or None, which among text could be real categories.
bool isMissingNumber(std::string_view cell);

/// A number with the given decimal mark, which may have thousands separators and a currency or per cent sign.
std::optional<double> cellNumber(std::string_view cell, DecimalMark mark);

/// The number in a cell such as 90+ or <0.5.
std::optional<double> boundIn(std::string_view cell, DecimalMark mark);

bool isNumberWithEitherMark(std::string_view cell);
bool looksLikeDateOrTime(std::string_view cell);

}  // namespace smop
