#include "core/run/option.h"

#include <algorithm>
#include <cmath>

#include "core/base/errors.h"

namespace smop {

std::string Option::rule() const {
  if (kind == Kind::Choice) return "one of " + join(choices, ", ");
  if (kind != Kind::Integer && kind != Kind::Real) return {};
  std::string noun = kind == Kind::Integer ? "a whole number" : "a number";
  const std::string low = exactText(range.low);
  if (std::isinf(range.low)) return noun;
  if (std::isinf(range.high)) return noun + (range.excludesEnds ? " above " + low : " of " + low + " or more");
  return noun + (range.excludesEnds ? " above " + low + " and below " : " from " + low + " to ") +
         exactText(range.high);
}

void Option::refuse(const std::string& text, const std::string& expected) const {
  throw InputError(label + " (--" + name + ") is " + inQuotes(text) + ", but must be " + expected + ".");
}

double Option::readNumber(const std::string& text) const {
  const bool isShare = kind == Kind::Real && range.low >= 0 && range.high <= 1;
  const double value = (isShare ? parseShare(text) : parseNumber(trimmed(text))).value_or(kUndefined);
  const bool inRange =
      range.excludesEnds ? range.low < value && value < range.high : range.low <= value && value <= range.high;
  if (!inRange || (kind == Kind::Integer && value != std::floor(value))) refuse(text, rule());
  return value;
}

std::size_t Option::readChoice(const std::string& text) const {
  const auto found = std::ranges::find(choices, lowerCase(trimmed(text)));
  if (found == choices.end()) refuse(text, "one of " + join(choices, ", "));
  return found - choices.begin();
}

const Option& findOption(const std::string& name) {
  const auto found = std::ranges::find(optionTable(), name, &Option::name);
  if (found == optionTable().end()) throw InputError("There is no option " + inQuotes(name) + ".");
  return *found;
}

const char* nameOf(Section section) {
  constexpr std::array kNames{"Problem",  "Reading the file", "Data",     "Objectives", "Run",
                              "Stopping", "Trust region",     "Sampling", "SMG",        "Front"};
  return kNames[static_cast<std::size_t>(section)];
}

}  // namespace smop
