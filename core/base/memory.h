#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace smop {

/// Reserves room and asks for huge pages. Touching hundreds of megabytes a small page at a time takes longer than
/// parsing them.
template <typename Container>
void reserveLarge(Container& container, std::size_t count) {
  container.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  void* start = container.data();
  std::size_t bytes = count * sizeof(typename Container::value_type);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace smop
