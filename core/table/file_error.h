#pragma once

#include <string>

#include "core/base/errors.h"

namespace smop {

[[noreturn]] inline void refuse(const std::string& file, const std::string& cause) {
  throw InputError(file + ": " + cause);
}

[[noreturn]] inline void refuse(const std::string& file, std::ptrdiff_t line, const std::string& cause) {
  refuse(file + ", line " + std::to_string(line), cause);
}

}  // namespace smop
