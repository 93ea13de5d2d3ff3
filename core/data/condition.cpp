#include "core/data/condition.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/table/cell_values.h"

namespace smop {
namespace {

using Relation = Condition::Relation;

constexpr std::array<std::string_view, 6> kTypedSigns{"=", "!=", "<", "<=", ">", ">="};
constexpr std::array<std::string_view, 6> kShownSigns{"=", "≠", "<", "≤", ">", "≥"};

bool occursIn(const Column& column, const std::string& text) {
  return std::ranges::count(column.entries, valueOf(column, text)) > 0;
}

Strings itemsOf(const Condition& condition, const Column& column) {
  return condition.isOneValue || occursIn(column, condition.operand) ? Strings{condition.operand}
                                                                     : split(condition.operand, ',');
}

std::optional<std::pair<double, double>> rangeOf(std::string_view item) {
  const std::size_t dots = item.find("..");
  if (dots == std::string_view::npos) return std::nullopt;
  const auto low = parseNumber(trimmed(item.substr(0, dots)));
  const auto high = parseNumber(trimmed(item.substr(dots + 2)));
  return low && high ? std::optional(std::pair(*low, *high)) : std::nullopt;
}

/// Categories may be numbers too, or end a scale as 3+ does.
double numberIn(const std::string& level) {
  return parseNumber(std::string_view(level).substr(0, level.size() - (level.ends_with('+') ? 1 : 0)))
      .value_or(kUndefined);
}

double numberIn(const Column& column, double value) { return column.isText() ? numberIn(column.textOf(value)) : value; }

bool holds(Relation relation, double number, double limit) {
  if (relation == Relation::Less) return number < limit;
  if (relation == Relation::AtMost) return number <= limit;
  return relation == Relation::Greater ? number > limit : number >= limit;
}

}  // namespace

std::optional<Condition> Condition::parse(std::string_view text) {
  std::optional<Condition> found;
  std::size_t longest = 0;
  const auto consider = [&](std::string_view sign, std::size_t relation) {
    if (!text.starts_with(sign) || sign.size() <= longest) return;
    longest = sign.size();
    found = {static_cast<Relation>(relation), std::string(trimmed(text.substr(longest)))};
  };
  for (std::size_t relation = 0; relation < kTypedSigns.size(); ++relation) {
    consider(kTypedSigns[relation], relation);
    consider(kShownSigns[relation], relation);
  }
  consider("==", 0);
  return found;
}

std::string Condition::text() const { return std::string(kTypedSigns[static_cast<std::size_t>(relation)]) + operand; }

std::string Condition::shownText() const {
  const auto number = compares() ? parseNumber(operand) : std::nullopt;
  return std::string(kShownSigns[static_cast<std::size_t>(relation)]) + " " + (number ? exactText(*number) : operand);
}

Condition Condition::opposite() const {
  constexpr std::array kOpposites{Relation::Differs, Relation::Equals, Relation::AtLeast,
                                  Relation::Greater, Relation::AtMost, Relation::Less};
  return {kOpposites[static_cast<std::size_t>(relation)], operand, isOneValue};
}

std::vector<bool> Condition::entriesMeeting(const Column& column) const {
  std::vector<double> values;
  std::vector<std::pair<double, double>> ranges;
  for (const std::string& item : compares() ? Strings() : itemsOf(*this, column)) {
    values.push_back(valueOf(column, item));
    if (const auto range = isOneValue ? std::nullopt : rangeOf(item)) ranges.push_back(*range);
  }
  const double limit = parseNumber(operand).value_or(kUndefined);
  std::vector<bool> meets(column.entries.size());
  for (std::size_t e = 0; e < meets.size(); ++e) {
    const double value = column.entries[e];
    if (std::isnan(value)) continue;
    const double number = compares() || !ranges.empty() ? numberIn(column, value) : kUndefined;
    const auto spans = [number](const auto& range) { return range.first <= number && number <= range.second; };
    const bool isListed = std::ranges::count(values, value) > 0 || std::ranges::any_of(ranges, spans);
    meets[e] = compares() ? holds(relation, number, limit) : isListed == (relation == Relation::Equals);
  }
  return meets;
}

std::string Condition::faultOn(const Column& column) const {
  const bool holdsWords =
      std::ranges::any_of(column.levels, [](const std::string& level) { return std::isnan(numberIn(level)); });
  std::string needsNumbers = "needs a column of numbers, but " + inQuotes(column.name) + " holds text";
  if (compares() && holdsWords) return needsNumbers;
  if (compares())
    return parseNumber(operand)
               ? ""
               : "needs a number after " + std::string(kTypedSigns[static_cast<std::size_t>(relation)]);
  for (const std::string& item : itemsOf(*this, column)) {
    if (occursIn(column, item)) continue;
    if (isMissing(item))
      return "names " + inQuotes(item) + ", which was read as missing (--categorical keeps it as a value)";
    if (!rangeOf(item) && rangeOf(replaceAll(item, "-", "..")))
      return "needs a range to be written as " + replaceAll(item, "-", "..");
    if (!rangeOf(item)) return "names " + inQuotes(item) + ", but the values are " + listValues(column);
    if (holdsWords) return needsNumbers;
  }
  return {};
}

}  // namespace smop
