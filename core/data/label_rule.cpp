#include "core/data/label_rule.h"

#include <algorithm>
#include <cmath>

#include "core/data/condition.h"

namespace smop {
namespace {

std::string classKey(const std::string& name) {
  const auto number = parseNumber(trimmed(name));
  return number ? exactText(*number) : spellingKey(std::string(trimmed(name)));
}

/// A label's values with their spellings made one.
class Classes {
 public:
  explicit Classes(const Column& labels) : labels_(labels), keyed_(renamed(labels, classKey)) {}

  const Column& column() const { return keyed_; }

  /// Its first spelling.
  std::string nameOf(double value) const {
    return keyed_.isText() ? *std::ranges::find(labels_.levels, keyed_.textOf(value), classKey) : exactText(value);
  }

  std::optional<double> find(const std::string& name) const {
    const double value = valueOf(keyed_, classKey(name));
    return std::ranges::count(keyed_.entries, value) > 0 ? std::optional(value) : std::nullopt;
  }

  /// A class may be called >50K.
  Condition conditionOf(const std::string& text) const {
    const auto withSign = find(text) ? std::nullopt : Condition::parse(trimmed(text));
    const bool isSigned = withSign && (!withSign->compares() || parseNumber(withSign->operand));
    Condition condition = isSigned ? *withSign : Condition{Condition::Relation::Equals, text};
    condition.operand = classKey(condition.operand);
    return condition;
  }

  std::vector<bool> entriesOf(const std::string& text) const { return conditionOf(text).entriesMeeting(keyed_); }

  /// The entries that are named as positive, and as negative. "All the rest" names none.
  std::pair<std::vector<bool>, std::vector<bool>> sidesOf(const LabelRule& rule) const {
    const std::vector<bool> none(keyed_.entries.size());
    return {rule.others == LabelRule::Others::Positive ? none : entriesOf(rule.positive),
            rule.others == LabelRule::Others::Negative ? none : entriesOf(rule.negative)};
  }

 private:
  const Column& labels_;
  Column keyed_;
};

/// Returns the name under which the class is kept.
std::string checkedClass(const Classes& classes, const Column& labels, const std::string& text,
                         const std::string& file) {
  if (text.empty()) return text;
  if (const auto value = classes.find(text)) return classes.nameOf(*value);
  const Condition condition = classes.conditionOf(text);
  const std::string fault = condition.faultOn(classes.column());
  if (!fault.empty() && condition.compares()) refuse(file, "the class " + inQuotes(text) + " " + fault + ".");
  if (!fault.empty() || std::ranges::count(classes.entriesOf(text), true) == 0)
    refuse(file, "the label " + inQuotes(labels.name) + " has no value " + inQuotes(text) + ". It has " +
                     listValues(labels) + ".");
  return std::string(trimmed(text));
}

void checkSides(const LabelRule& rule, const Classes& classes, const std::string& file) {
  const Column& keyed = classes.column();
  const auto [positives, negatives] = classes.sidesOf(rule);
  bool hasRest = false;
  for (std::size_t e = 0; e < keyed.entries.size(); ++e) {
    if (positives[e] && negatives[e])
      refuse(file, "the positive and the negative class both have " + inQuotes(classes.nameOf(keyed.entries[e])) + ".");
    hasRest = hasRest || !(positives[e] || negatives[e] || std::isnan(keyed.entries[e]));
  }
  if (rule.others != LabelRule::Others::Drop && !hasRest)
    refuse(file, "every row has the class that is named, so the label has one class only. Two are needed.");
}

}  // namespace

LabelRule LabelRule::learn(const Column& labels, const std::string& positive, const std::string& negative,
                           const std::string& file, const std::vector<double>& weights) {
  const Classes classes(labels);
  const Tally counts = tally(classes.column());
  const std::string subject = "the label " + inQuotes(labels.name);
  if (counts.empty()) refuse(file, subject + " has no values. Name another column (--label).");
  if (counts.size() == 1)
    refuse(file, subject + " has one class only, " + inQuotes(classes.nameOf(counts[0].value)) + ". Two are needed.");
  LabelRule rule{checkedClass(classes, labels, positive, file), checkedClass(classes, labels, negative, file),
                 Others::Drop};
  const std::string& named = positive.empty() ? negative : positive;
  if (counts.size() == 2 && (positive.empty() || negative.empty()) && (named.empty() || classes.find(named))) {
    // Of two texts that are equally rare, the later one as it is spelt.
    const auto rarity = [&](const ValueCount& count) {
      double weight = weights.empty() ? static_cast<double>(count.rows) : 0;
      for (Index row = 0; row < std::ssize(weights); ++row)
        weight += classes.column()[row] == count.value ? weights[row] : 0;
      return std::pair(-weight, classes.nameOf(count.value));
    };
    bool firstIsPositive = labels.isText() && rarity(counts[0]) > rarity(counts[1]);
    if (!named.empty()) firstIsPositive = (classes.find(named) == counts[0].value) != positive.empty();
    return {classes.nameOf(counts[firstIsPositive ? 0 : 1].value),
            classes.nameOf(counts[firstIsPositive ? 1 : 0].value)};
  }
  if (named.empty()) {
    refuse(
        file,
        subject + " has " + countText(std::ssize(counts)) + " values (" + listValues(labels) +
            "). Name the positive class (--positive) or the negative one (--negative), or another column (--label)." +
            (labels.isText() ? "" : " If it is a quantity, use --loss squared."));
  }
  if (negative.empty()) rule = {rule.positive, "not " + rule.positive, Others::Negative};
  if (positive.empty()) rule = {"not " + rule.negative, rule.negative, Others::Positive};
  checkSides(rule, classes, file);
  return rule;
}

LabelRule LabelRule::ofClasses(const std::string& positive, const std::string& negative) {
  if (negative == "not " + positive) return {positive, negative, Others::Negative};
  return {positive, negative, positive == "not " + negative ? Others::Positive : Others::Drop};
}

Column LabelRule::signsOf(const Column& labels, const DataFile& file) const {
  const Classes classes(labels);
  const auto [positives, negatives] = classes.sidesOf(*this);
  Column signs{labels.name, std::vector(labels.entries.size(), kUndefined), labels.codes};
  for (std::size_t e = 0; e < signs.entries.size(); ++e) {
    if (std::isnan(labels.entries[e])) continue;
    if (others == Others::Positive ? !negatives[e] : positives[e]) {
      signs.entries[e] = 1;
    } else if (others == Others::Negative || negatives[e]) {
      signs.entries[e] = -1;
    } else if (others == Others::Refuse) {
      refuse(file.path, file.line(std::ranges::find(*labels.codes, e) - labels.codes->begin()),
             "the label " + inQuotes(labels.textOf(labels.entries[e])) + " is neither " + inQuotes(positive) + " nor " +
                 inQuotes(negative) + ".");
    }
  }
  return signs;
}

bool LabelRule::seemsReversed() const {
  const std::string own = classKey(positive);
  const std::string other = classKey(negative);
  const auto isAmong = [](const std::string& key, const char* words) {
    return std::ranges::count(split(words, ' '), key) > 0;
  };
  const bool denies = std::ranges::any_of(std::array{"not ", "not_", "not-", "no ", "no_", "no-", "non-", "non", "un"},
                                          [&](const char* prefix) { return own == prefix + other; });
  return denies ||
         (isAmong(own, "no n false f 0 negative neg nein non nee rejected denied declined fail failed absent") &&
          isAmong(other, "yes y true t 1 positive pos ja oui si sí sim accepted approved granted pass passed present"));
}

}  // namespace smop
