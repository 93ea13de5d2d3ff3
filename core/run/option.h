#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/run/run_spec.h"

namespace smop {

enum class Section : std::uint8_t { Problem, Reading, Data, Model, Run, Limits, TrustRegion, Sampling, Smg, Front };

struct Range {
  double low = -kInfinity;
  double high = kInfinity;
  bool excludesEnds = false;
};

/// One setting, described once. The flag, the form field, the stored key and the manual all come from this.
/// Files store every option, so that a changed default does not change their meaning.
struct Option {
  /// A switch is a choice of no and yes, whose flag takes no value.
  enum class Kind : std::uint8_t { Integer, Real, Choice, Text, List, Switch };

  std::string name;
  std::string label;
  std::string help;
  Section section = Section::Run;
  Kind kind = Kind::Text;
  Range range = {};
  Strings choices = {};
  std::string placeholder = {};  ///< For the value, in the help.
  std::function<Strings(const RunSpec&)> get = {};
  /// Throws InputError naming the option, the value and the rule.
  std::function<void(RunSpec&, const Strings&)> set = {};
  /// Whether the option has any effect on such a run.
  std::function<bool(const RunSpec&)> applies = {};

  /// The valid values in words; empty for free text.
  std::string rule() const;
  double readNumber(const std::string& text) const;
  std::size_t readChoice(const std::string& text) const;
  [[noreturn]] void refuse(const std::string& text, const std::string& expected) const;
};

const std::vector<Option>& optionTable();
const Option& findOption(const std::string& name);
const char* nameOf(Section section);

}  // namespace smop
