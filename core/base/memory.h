#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

#include "core/base/execution.h"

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

/// Resizes an empty container. The system clears each new page, which here all threads have it do.
template <typename Container>
void resizeLarge(Container& container, std::size_t count, const Execution& execution) {
  reserveLarge(container, count);
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kPiece = std::size_t{8} << 20U;
  void* start = container.data();
  std::size_t bytes = count * sizeof(typename Container::value_type);
  if (std::align(kPiece, kPiece, start, bytes) != nullptr) {
    execution.forEach(static_cast<std::ptrdiff_t>(bytes / kPiece), [&](std::size_t piece) {
      madvise(static_cast<char*>(start) + piece * kPiece, kPiece, MADV_POPULATE_WRITE);
    });
  }
#endif
  container.resize(count);
}

}  // namespace smop
