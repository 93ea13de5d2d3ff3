#include "core/data/group_rule.h"

#include <algorithm>
#include <cmath>

#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {

GroupRule GroupRule::parse(const std::string& text, const std::function<bool(const std::string&)>& isColumn) {
  std::vector<GroupRule> readings{{text}};
  if (text.ends_with(":each")) readings.push_back({text.substr(0, text.size() - 5), Form::Each});
  for (auto at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    const bool atMost = at > 0 && text[at - 1] == '<';
    readings.push_back({text.substr(0, atMost ? at - 1 : at), atMost ? Form::AtMost : Form::Equals,
                        std::string(trimmed(text.substr(at + 1)))});
  }
  const auto found = std::ranges::find_if(readings, isColumn, &GroupRule::column);
  return found != readings.end() ? *found : readings[readings.size() > 1 ? 1 : 0];
}

std::string GroupRule::text() const {
  if (form == Form::MostFrequent) return column;
  return form == Form::Each ? column + ":each" : column + (form == Form::AtMost ? "<=" : "=") + operand;
}

Grouping::Grouping(const GroupRule& rule, const Column& column, const std::string& file) : form_(rule.form) {
  const std::string subject = "the group rule " + inQuotes(rule.text());
  if (form_ == GroupRule::Form::AtMost) {
    if (column.isText())
      refuse(file, subject + " needs a column of numbers, but " + inQuotes(column.name) + " holds text.");
    threshold_ = valueOf(column, rule.operand);
    if (std::isnan(threshold_)) refuse(file, subject + " needs a number after <=.");
    names_ = {column.name + " ≤ " + exactText(threshold_), column.name + " > " + exactText(threshold_)};
    return;
  }
  auto counts = tally(column.values);
  std::ranges::stable_sort(counts, std::greater(), [](const auto& entry) { return entry.second; });
  if (counts.size() < 2)
    refuse(file, subject + " leaves a group empty: " + inQuotes(column.name) +
                     " has one value at most, apart from missing ones (--categorical keeps NA as a value).");
  if (form_ == GroupRule::Form::Equals) {
    const auto chosen =
        std::ranges::find(counts, valueOf(column, rule.operand), [](const auto& entry) { return entry.first; });
    if (chosen == counts.end())
      refuse(file, subject + " leaves a group empty: the values are " + listValues(column) + ".");
    std::iter_swap(counts.begin(), chosen);
  }
  if (form_ == GroupRule::Form::Each && std::ssize(counts) > limits::kGroups) {
    refuse(file, subject + " makes " + countText(std::ssize(counts)) + " groups, above the limit of " +
                     countText(limits::kGroups) + ".");
  }
  const bool againstTheRest = form_ != GroupRule::Form::Each && counts.size() > 2;
  if (againstTheRest) counts.resize(1);
  for (const auto& [value, rows] : counts) {
    values_.push_back(column.textOf(value));
    names_.push_back(column.name + " = " + values_.back());
  }
  if (againstTheRest) names_.push_back(column.name + " ≠ " + values_.front());
}

std::vector<Index> Grouping::apply(const Column& column) const {
  std::vector<double> wanted;
  for (const std::string& value : values_) wanted.push_back(valueOf(column, value));
  std::vector<Index> groups;
  groups.reserve(column.values.size());
  for (const double value : column.values) {
    const Index match = std::ranges::find(wanted, value) - wanted.begin();
    if (std::isnan(value)) {
      groups.push_back(-1);
    } else if (form_ == GroupRule::Form::AtMost) {
      groups.push_back(value <= threshold_ ? 0 : 1);
    } else {
      groups.push_back(match < std::ssize(names_) ? match : -1);
    }
  }
  return groups;
}

}  // namespace smop
