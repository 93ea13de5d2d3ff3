#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace smop {

/// gzip, bzip2 or xz.
bool isCompressed(std::string_view bytes);

/// Takes each block of the content, and the number of packed bytes used so far.
using BlockSink = std::function<void(std::string_view block, std::int64_t consumed)>;

/// Expands all members, and refuses the file if any is damaged, cut short or followed by something else. libarchive
/// cannot serve here: it checks no gzip checksum, and takes a bad later member for the end.
void expand(std::string_view packed, const std::string& file, const BlockSink& take);

[[noreturn]] void refuseAsDamaged(const std::string& file, const std::string& cause);

}  // namespace smop
