#pragma once

#include <cstdint>

// Set above real use, so that only a damaged or hostile file meets them. docs/data.md lists them.
namespace smop::limits {

inline constexpr std::int64_t kMebibyte = std::int64_t{1} << 20;
inline constexpr std::int64_t kFileBytes = 4000 * kMebibyte;
inline constexpr std::int64_t kLineBytes = 64 * kMebibyte;
inline constexpr std::int64_t kExpansionRatio = 200;
inline constexpr std::int64_t kBytesExemptFromRatio = 64 * kMebibyte;
inline constexpr std::int64_t kFeatureIndex = 5'000'000;
inline constexpr std::int64_t kColumns = 100'000;
inline constexpr std::int64_t kCells = 500'000'000;
inline constexpr std::int64_t kCategories = 2000;
inline constexpr std::int64_t kGroups = 64;

}  // namespace smop::limits
