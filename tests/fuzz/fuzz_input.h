#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/base/errors.h"

namespace smop::test {

/// A refusal is a right answer to any input. Anything else that is thrown ends the fuzzer.
inline int feed(const std::uint8_t* data, std::size_t size, const std::function<void(const std::string&)>& parse) {
  try {
    parse({reinterpret_cast<const char*>(data), size});
  } catch (const InputError& refusal) {
    if (*refusal.what() == '\0') throw;
  }
  return 0;
}

}  // namespace smop::test
