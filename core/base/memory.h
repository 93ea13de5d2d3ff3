#pragma once

#include <cstddef>
#include <memory>

#include "core/base/execution.h"
#include "core/base/system.h"

namespace smop {

/// Reserves room and asks for huge pages. Touching hundreds of megabytes a small page at a time takes longer than
/// parsing them.
template <typename Container>
void reserveLarge(Container& container, std::size_t count) {
  container.reserve(count);
  os::preferHugePages(container.data(), count * sizeof(typename Container::value_type));
}

/// Resizes an empty container. The system clears each new page, which here all threads have it do.
template <typename Container>
void resizeLarge(Container& container, std::size_t count, const Execution& execution) {
  reserveLarge(container, count);
  constexpr std::size_t kPiece = std::size_t{8} << 20U;
  void* start = container.data();
  std::size_t bytes = count * sizeof(typename Container::value_type);
  if (std::align(kPiece, kPiece, start, bytes) != nullptr) {
    execution.forEach(static_cast<std::ptrdiff_t>(bytes / kPiece), [&](std::size_t piece) {
      os::populatePages(static_cast<char*>(start) + piece * kPiece, kPiece);
    });
  }
  container.resize(count);
}

}  // namespace smop
