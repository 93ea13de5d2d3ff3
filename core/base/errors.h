#pragma once

#include <exception>
#include <new>
#include <stdexcept>
#include <string>

namespace smop {

/// A fault the user can mend. The message names the file, the line or field, and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Unwinds a computation whose stop was requested. Not a failure.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "Stopped on request."; }
};

/// Unwinds a computation that has used up its time or its evaluations.
class LimitReached : public Cancelled {
 public:
  explicit LimitReached(bool ofTime) : isTime(ofTime) {}
  const char* what() const noexcept override { return "A limit was reached."; }

  bool isTime;
};

inline std::string describe(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return "Out of memory. Try fewer draws (--samples), rows, features or front points, or close other programs.";
  }
  return error.what();
}

}  // namespace smop
