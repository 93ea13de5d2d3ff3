#include "core/data/grouping.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

using Sides = std::vector<Grouping::Side>;

/// Finds the sides of one part of a rule.
class Splitter {
 public:
  Splitter(const Column& column, Tally counts, std::string subject, const std::string& file)
      : column_(column), counts_(std::move(counts)), subject_(std::move(subject)), file_(file) {
    if (counts_.size() < 2) {
      fail("leaves a group empty: " + inQuotes(column.name) +
           " has one value at most, apart from missing ones (--categorical keeps NA as a value)");
    }
  }

  Sides each() const {
    if (std::ssize(counts_) > limits::kGroups)
      fail("makes " + countText(std::ssize(counts_)) + " groups, above the limit of " + countText(limits::kGroups));
    Sides sides;
    for (const ValueCount& count : counts_) sides.push_back(sideOf(equalTo(count.value)));
    return sides;
  }

  Sides mostFrequent() const { return meeting(equalTo(counts_.front().value)); }

  Sides meeting(Condition condition) const {
    check(condition);
    const auto named = std::ranges::find(counts_, valueOf(column_, condition.operand), &ValueCount::value);
    if (condition.compares()) return {sideOf(condition), sideOf(condition.opposite())};
    if (named == counts_.end()) {
      condition.operand = join(split(condition.operand, ','), ", ");
      return {sideOf(condition), sideOf(condition.opposite())};
    }
    const Condition own = equalTo(named->value);
    const Condition other =
        counts_.size() == 2 ? equalTo(counts_[named == counts_.begin() ? 1 : 0].value) : own.opposite();
    return condition.relation == Condition::Relation::Equals ? Sides{sideOf(own), sideOf(other)}
                                                             : Sides{sideOf(other), sideOf(own)};
  }

  Sides bands(const std::string& list) const {
    Sides sides;
    double last = -kInfinity;
    for (const std::string& text : split(list, ',')) {
      const double cut = parseNumber(text).value_or(kUndefined);
      if (!(cut > last)) fail("needs each, or rising numbers such as 25,45, after the colon");
      const Condition below{Condition::Relation::Less, text};
      check(below);
      sides.push_back(sideOf(below));
      if (sides.size() > 1) sides.back().name.insert(0, exactText(last) + " ≤ ");
      last = cut;
    }
    sides.push_back(sideOf(sides.back().condition.opposite()));
    return sides;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { refuse(file_, subject_ + " " + cause + "."); }

  void check(const Condition& condition) const {
    if (const std::string fault = condition.faultOn(column_); !fault.empty()) fail(fault);
  }

  Condition equalTo(double value) const { return {Condition::Relation::Equals, column_.textOf(value), true}; }
  Grouping::Side sideOf(const Condition& condition) const {
    return {column_.name + " " + condition.shownText(), condition};
  }

  const Column& column_;
  Tally counts_;
  std::string subject_;
  const std::string& file_;
};

}  // namespace

Grouping::Grouping(const GroupRule& rule, const std::vector<Column>& columns, const std::vector<Index>& rows,
                   const std::string& file, const std::vector<double>& weights) {
  constexpr std::size_t kMostCombinations = 100'000;
  const std::string subject = "the group rule " + inQuotes(rule.text());
  const auto refuseAsTooMany = [&] {
    refuse(file, subject + " makes more groups than the limit of " + countText(limits::kGroups) + ".");
  };
  std::size_t combinations = 1;
  for (std::size_t k = 0; k < rule.parts.size(); ++k) {
    const Splitter splitter(columns[k], heaviestFirst(columns[k], rows, weights), subject, file);
    const auto& [column, form, condition] = rule.parts[k];
    if (form == GroupRule::Form::Meets || form == GroupRule::Form::Bands) {
      parts_.push_back(form == GroupRule::Form::Meets ? splitter.meeting(condition)
                                                      : splitter.bands(condition.operand));
    } else {
      parts_.push_back(form == GroupRule::Form::Each || rule.parts.size() > 1 ? splitter.each()
                                                                              : splitter.mostFrequent());
    }
    combinations *= parts_.back().size();
    if (combinations > kMostCombinations) refuseAsTooMany();
  }
  std::vector<bool> occurs(combinations);
  const std::vector<int> found = combinationsOf(columns);
  for (const Index row : rows) {
    if (found[row] >= 0) occurs[found[row]] = true;
  }
  for (int combination = 0; combination < std::ssize(occurs); ++combination) {
    if (!occurs[combination] && (parts_.size() == 1 || std::ranges::count(occurs, true) < 2))
      refuse(file, subject + " leaves a group empty: no row has " + nameOf(combination) + ".");
    groupOfCombination_.push_back(occurs[combination] ? static_cast<int>(names_.size()) : -1);
    if (occurs[combination]) names_.push_back(nameOf(combination));
    if (std::ssize(names_) > limits::kGroups) refuseAsTooMany();
  }
  if (const auto absent = std::ranges::find(occurs, false); absent != occurs.end()) {
    notices_.push_back("There is no group for " + countText(std::ranges::count(occurs, false), "combination") +
                       " without rows, such as " + nameOf(static_cast<int>(absent - occurs.begin())) + ".");
  }
}

std::string Grouping::nameOf(int combination) const {
  Strings names(parts_.size());
  for (std::size_t k = parts_.size(), rest = combination; k-- > 0; rest /= parts_[k].size())
    names[k] = parts_[k][rest % parts_[k].size()].name;
  return join(names, " & ");
}

std::vector<int> Grouping::combinationsOf(const std::vector<Column>& columns) const {
  std::vector<int> combinations(columns.front().size(), 0);
  for (std::size_t k = 0; k < parts_.size(); ++k) {
    const auto sides = static_cast<int>(parts_[k].size());
    std::vector<int> sideOfEntry(columns[k].entries.size(), -1);
    for (int side = sides - 1; side >= 0; --side) {
      const std::vector<bool> meets = parts_[k][side].condition.entriesMeeting(columns[k]);
      for (std::size_t e = 0; e < meets.size(); ++e) sideOfEntry[e] = meets[e] ? side : sideOfEntry[e];
    }
    for (std::size_t row = 0; row < combinations.size(); ++row) {
      const int side = sideOfEntry[(*columns[k].codes)[row]];
      combinations[row] = side < 0 || combinations[row] < 0 ? -1 : combinations[row] * sides + side;
    }
  }
  return combinations;
}

std::vector<int> Grouping::apply(const std::vector<Column>& columns) const {
  std::vector<int> groups = combinationsOf(columns);
  for (int& group : groups) group = group < 0 ? group : groupOfCombination_[group];
  return groups;
}

}  // namespace smop
