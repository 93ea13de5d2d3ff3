#include "core/data/label_rule.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace smop {
namespace {

std::string classKey(std::string_view text) {
  text = trimmed(text);
  if (const auto number = parseNumber(text)) return exactText(*number);
  if (text.ends_with('.')) text.remove_suffix(1);
  return lowerCase(text);
}

struct LabelClass {
  std::string name;
  std::string key;
  Index rows = 0;
};

/// Numbers ascend.
std::vector<LabelClass> classesOf(const Column& labels) {
  std::vector<LabelClass> classes;
  std::map<std::string, std::size_t> positions;
  for (const auto& [value, rows] : tally(labels.values)) {
    const std::string name = labels.textOf(value);
    const auto [at, isNew] = positions.try_emplace(classKey(name), classes.size());
    if (isNew) classes.push_back({name, at->first});
    classes[at->second].rows += rows;
  }
  return classes;
}

}  // namespace

LabelRule LabelRule::learn(const Column& labels, const std::string& positive, const std::string& negative,
                           const std::string& file) {
  const std::vector<LabelClass> classes = classesOf(labels);
  const std::string subject = "the label " + inQuotes(labels.name);
  if (classes.empty()) refuse(file, subject + " has no values. Name another column (--label).");
  if (classes.size() == 1)
    refuse(file, subject + " has one class only, " + inQuotes(classes[0].name) + ". Two are needed.");
  const auto named = [&](const std::string& name) {
    const auto found = std::ranges::find(classes, classKey(name), &LabelClass::key);
    if (found == classes.end())
      refuse(file, subject + " has no value " + inQuotes(name) + ". It has " + listValues(labels) + ".");
    return static_cast<std::size_t>(found - classes.begin());
  };
  if (!positive.empty() && !negative.empty()) {
    if (named(positive) == named(negative))
      refuse(file, "the positive and the negative class are both " + inQuotes(positive) + ".");
    return {classes[named(positive)].name, classes[named(negative)].name, Others::Drop};
  }
  if (classes.size() > 2) {
    if (positive.empty()) {
      refuse(file, subject + " has " + countText(std::ssize(classes)) + " values (" + listValues(labels) +
                       "). Name the positive class (--positive) and perhaps the negative one (--negative), or another "
                       "column (--label)." +
                       (labels.isText() ? "" : " If it is a quantity, use --loss squared."));
    }
    return {classes[named(positive)].name, "not " + classes[named(positive)].name, Others::Negative};
  }
  std::size_t chosen = labels.isText() && classes[0].rows < classes[1].rows ? 0 : 1;
  if (!positive.empty()) chosen = named(positive);
  if (!negative.empty()) chosen = 1 - named(negative);
  return {classes[chosen].name, classes[1 - chosen].name};
}

std::vector<std::int8_t> LabelRule::apply(const Column& labels, const DataFile& file) const {
  std::map<double, std::int8_t> signs;
  std::vector<std::int8_t> result(labels.values.size(), 0);
  for (Index row = 0; row < std::ssize(result); ++row) {
    const double value = labels.values[row];
    if (std::isnan(value)) continue;
    const auto [sign, isNew] = signs.try_emplace(value, 0);
    if (isNew) {
      const std::string key = classKey(labels.textOf(value));
      if (key == classKey(positive)) {
        sign->second = 1;
      } else if (key == classKey(negative) || others == Others::Negative) {
        sign->second = -1;
      } else if (others == Others::Refuse) {
        refuse(file.path, file.line(row),
               "the label " + inQuotes(labels.textOf(value)) + " is neither " + inQuotes(positive) + " nor " +
                   inQuotes(negative) + ".");
      }
    }
    result[row] = sign->second;
  }
  return result;
}

}  // namespace smop
