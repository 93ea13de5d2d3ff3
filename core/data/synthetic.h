#pragma once

#include <string>

namespace smop {

inline constexpr const char* kSyntheticName = "synthetic";
inline constexpr const char* kSyntheticGroupRule = "region";

/// A made-up table of 4,000 loans as CSV, always the same. Its two regions repay for different reasons, so their
/// losses conflict.
std::string syntheticLoans();

}  // namespace smop
