#include "core/methods/method.h"

#include <array>
#include <stdexcept>
#include <string>

// The table of methods. Each row names a function, in a file of its own, that describes one.
// A method's colour in the plots goes by its place, so new ones come last.
// clang-format off
#define SMOP_METHODS(ROW) \
  ROW(describeSmop)       \
  ROW(describeSmopS)      \
  ROW(describeDmop)       \
  ROW(describeSmg)        \
  ROW(describeNsga2)
// clang-format on

namespace smop {

#define SMOP_DECLARE(describe) MethodInfo describe();
SMOP_METHODS(SMOP_DECLARE)

const MethodInfo* Method::operator->() const {
#define SMOP_CALL(describe) describe(),
  static const std::array table{SMOP_METHODS(SMOP_CALL)};
  return &table[number_];
}

const std::vector<Method>& Method::all() {
  static const std::vector<Method> methods = [] {
    std::vector<Method> rows(std::array{SMOP_METHODS(SMOP_CALL)}.size());
    for (int k = 0; Method & row : rows) row.number_ = k++;
    return rows;
  }();
  return methods;
}

std::optional<Method> Method::find(std::string_view key) {
  for (const Method method : all()) {
    if (method->key == key) return method;
  }
  return std::nullopt;
}

Method Method::named(std::string_view key) {
  if (const auto method = find(key)) return *method;
  throw std::logic_error("There is no method " + std::string(key));
}

}  // namespace smop
