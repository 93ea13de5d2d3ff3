#pragma once

#include <QCommandLineParser>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/errors.h"
#include "core/run/option.h"
#include "core/run/settings.h"

namespace smop {

/// The command line itself is wrong: exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A flag that is not part of a RunSpec. Without a placeholder it is a switch.
struct Flag {
  std::string name;
  std::string placeholder;
  std::string help;
};

struct Syntax {
  std::string usage;
  std::string summary;
  std::vector<Flag> flags = {};
  std::function<bool(const Option&)> takesOption = {};
  bool takesOperands = false;
};

class Arguments {
 public:
  Arguments(const Syntax& syntax, const QStringList& words);

  bool has(const std::string& name) const;
  /// Empty when the flag is absent.
  std::string value(const std::string& name) const;
  Strings values(const std::string& name) const;
  Index integer(const std::string& name, Index fallback, Range range) const;
  std::string choice(const std::string& name, const Strings& choices) const;
  Strings operands() const;

  const Settings& settings() const { return settings_; }
  RunSpec spec(Task task) const;

 private:
  QCommandLineParser parser_;
  Settings settings_;
};

/// Turns the InputError of a bad flag value into a UsageError.
template <typename Read>
auto asUsage(Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw UsageError(error.what());
  }
}

}  // namespace smop
