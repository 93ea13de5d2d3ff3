#include "core/data/column_evidence.h"

#include <QDate>
#include <QRegularExpression>
#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "core/base/statistics.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

/// With fewer rows, distinct whole numbers are nothing odd.
constexpr Index kLeastRowsToJudge = 20;
constexpr double kLargestAge = 120;

bool nameMatches(const std::string& name, const QRegularExpression& pattern) {
  return pattern.match(QString::fromStdString(name)).hasMatch();
}

bool areWhole(const Tally& counts) {
  return std::ranges::all_of(counts, [](const ValueCount& count) { return count.value == std::floor(count.value); });
}

bool isInOrder(const Column& column) {
  const std::vector<double> values = column.values();
  return !column.hasGaps() && (std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater()));
}

/// For distinct whole numbers. Row numbers are dense, or keep their order and their pace when rows are taken out.
std::optional<std::string> whyRowNumbers(const Column& column, const Tally& counts, bool isFirstColumn) {
  constexpr double kWidestStepInOrder = 50;
  constexpr double kWidestStepShuffled = 20;
  constexpr double kUnlikelyRepeats = 10;  // Chance would give none of them once in 20,000 times.
  constexpr double kLeastCaseNumber = 1000;
  constexpr Index kLeastRowsInOrder = 10;
  const auto rows = static_cast<double>(counts.size());
  const double low = counts.front().value;
  const double range = counts.back().value - low;
  const double step = range / (rows - 1);
  if (low < 0 || std::ssize(counts) < kLeastRowsInOrder) return std::nullopt;
  if (std::ssize(counts) >= kLeastRowsToJudge && step < 1.1) return "its values number the rows";
  const bool startsLow = low <= 5 * step;
  if (!isInOrder(column)) {
    if (startsLow && step <= kWidestStepShuffled && rows / (2 * step) >= kUnlikelyRepeats)
      return "its whole numbers lie too close together never to repeat by chance";
    return std::nullopt;
  }
  const double firstHalf = (counts[counts.size() / 2].value - low) / range;
  const bool isSteady = firstHalf > 1.0 / 3 && firstHalf < 2.0 / 3;
  const bool fits = step <= kWidestStepInOrder
                        ? startsLow || low >= kLeastCaseNumber || (isFirstColumn && low + range > kLargestAge)
                        : isFirstColumn && startsLow && isSteady;
  return fits ? std::optional("its whole numbers run in order and never repeat, as row numbers do") : std::nullopt;
}

bool isCompactDate(const ValueCount& count) {
  if (count.value < 19'000'101 || count.value > 21'001'231) return false;
  const auto digits = static_cast<int>(count.value);
  return QDate::isValid(digits / 10'000, digits / 100 % 100, digits % 100);
}

/// Such as 99, -999, 9998 or 999.9.
bool looksLikeCode(double value) {
  static const QRegularExpression pattern(R"(^-?(9+[6-9]|8{3,}|7{3,})(\.9+|\.0*)?$|^-[1-9](\.0*)?$)");
  return nameMatches(QString::number(value, 'f', 2).remove(QRegularExpression("0$")).toStdString(), pattern);
}

/// Of the values at one end that a gap sets off from the rest.
bool areCodes(std::span<const ValueCount> outer, std::span<const ValueCount> rest) {
  constexpr double kFarOut = 10;
  constexpr double kAbsurd = 1000;
  const double range = rest.back().value - rest.front().value;
  const double gap = std::max(outer.front().value - rest.back().value, rest.front().value - outer.back().value);
  const bool repeats = std::ranges::all_of(outer, [](const ValueCount& count) { return count.rows > 1; });
  if (std::ranges::all_of(outer, looksLikeCode, &ValueCount::value))
    return gap > range || (outer.back().value < 0 && rest.front().value >= 0);
  if (outer.size() == 1 && outer.front().value == 0 && rest.front().value > 0)
    return repeats && std::ssize(rest) >= kLeastRowsToJudge && gap > range / 5;
  return gap > (repeats ? kFarOut : kAbsurd) * range;
}

/// Scaling by the extremes leaves such a column nearly constant, and the ridge term then silences it.
std::optional<std::string> doubtAboutRange(const Tally& counts) {
  constexpr Index kTailsInOne = 20;
  constexpr double kNarrowShare = 0.02;
  const Index rows = totalOf(counts);
  const double low = valueAtRank(counts, rows / kTailsInOne);
  const double high = valueAtRank(counts, rows - 1 - rows / kTailsInOne);
  if (low == high || high - low > kNarrowShare * (counts.back().value - counts.front().value)) return std::nullopt;
  return "it has nine rows in ten between " + roundedText(low) + " and " + roundedText(high) + " but runs from " +
         roundedText(counts.front().value) + " to " + roundedText(counts.back().value) +
         ", so the default scaling flattens it; check the extremes, or try --scale standard";
}

struct Pair {
  double value = 0;  ///< A missing one sorts first: being missing can give a label away too.
  double label = 0;
};

std::vector<Pair> sampledPairs(const Column& column, const Column& labels) {
  constexpr Index kSample = 5000;
  std::vector<Pair> pairs;
  for (Index row = 0; row < column.size(); row += 1 + column.size() / kSample) {
    if (!std::isnan(labels[row])) pairs.push_back({std::isnan(column[row]) ? -kInfinity : column[row], labels[row]});
  }
  return pairs;
}

Vector centredRanks(const std::vector<Pair>& pairs, double Pair::* field) {
  std::vector<double> sorted(pairs.size());
  std::ranges::transform(pairs, sorted.begin(), field);
  std::ranges::sort(sorted);
  Vector ranks(pairs.size());
  for (Index k = 0; k < ranks.size(); ++k) {
    const auto ties = std::ranges::equal_range(sorted, pairs[k].*field);
    ranks[k] = static_cast<double>((ties.begin() - sorted.begin()) - (sorted.end() - ties.end()));
  }
  return ranks;
}

/// The share of the labels' variance that the mean of each value explains, adjusted for the number of values.
double shareExplained(const std::vector<Pair>& pairs) {
  std::map<double, std::vector<double>> byValue;
  std::vector<double> all;
  for (const auto& [value, label] : pairs) {
    byValue[value].push_back(label);
    all.push_back(label);
  }
  if (4 * byValue.size() > pairs.size()) return 0;
  double within = 0;
  for (const auto& [value, labels] : byValue) {
    if (labels.size() > 1) within += static_cast<double>(labels.size() - 1) * std::pow(moments(labels).deviation, 2);
  }
  return 1 - within / static_cast<double>(pairs.size() - byValue.size()) / std::pow(moments(all).deviation, 2);
}

/// Of the best rule by the values themselves where those are few, and else by a threshold.
Index fewestMistakes(const std::vector<Pair>& pairs, bool isText) {
  constexpr std::size_t kFewNumbers = 10;
  using Counts = std::array<Index, 2>;  // Negative and positive rows.
  std::map<double, Counts> byValue;
  Counts total{};
  for (const auto& [value, label] : pairs) {
    ++byValue[value][label > 0 ? 1 : 0];
    ++total[label > 0 ? 1 : 0];
  }
  Index byThreshold = std::ssize(pairs);
  Index byCategory = 0;
  Counts below{};
  for (const auto& [value, counts] : byValue) {
    below = {below[0] + counts[0], below[1] + counts[1]};
    byThreshold = std::min({byThreshold, below[0] + total[1] - below[1], below[1] + total[0] - below[0]});
    byCategory += std::min(counts[0], counts[1]);
  }
  if (4 * byValue.size() <= pairs.size() && (isText || byValue.size() <= kFewNumbers)) return byCategory;
  return isText ? std::ssize(pairs) : byThreshold;
}

}  // namespace

std::optional<Finding> numbersThatAreNoQuantity(const Column& column, const Tally& counts, bool isFirstColumn) {
  static const QRegularExpression idName(R"((?i:(^|[\s_.-])(id|uuid|guid)$|^id[\s_.-]|^unnamed: 0$)|[a-z](ID|Id)$)");
  static const QRegularExpression dateName(R"((^|[\s_.-])(date|timestamp|datetime)($|[\s_.-]))",
                                           QRegularExpression::CaseInsensitiveOption);
  constexpr double kLeastDayCount = 10'000;
  if (nameMatches(column.name, dateName) && counts.front().value > kLeastDayCount)
    return Finding{ColumnKind::Date, "its name and its values are those of a count of days or seconds"};
  if (!areWhole(counts) || counts.size() < 2) return std::nullopt;
  if (std::ssize(counts) >= 10 && std::ranges::all_of(counts, isCompactDate))
    return Finding{ColumnKind::Date, "its values are dates written as 20240131"};
  const bool areDistinct = std::ssize(counts) == totalOf(counts);
  if (const auto reason = areDistinct ? whyRowNumbers(column, counts, isFirstColumn) : std::nullopt)
    return Finding{ColumnKind::Identifier, *reason};
  // Only where the values leave it open does the name decide.
  if (nameMatches(column.name, idName) && (areDistinct || std::ssize(counts) > kLeastRowsToJudge))
    return Finding{ColumnKind::Identifier, "it has many whole numbers, under the name of an identifier"};
  return std::nullopt;
}

std::optional<Finding> textThatIsNoCategory(const Column& column, const Tally& counts) {
  const auto sample = std::span(column.levels).first(std::min<std::size_t>(column.levels.size(), 200));
  if (10 * std::ranges::count_if(sample, looksLikeDateOrTime) >= 8 * std::ssize(sample))
    return Finding{ColumnKind::Date, "its values look like dates or times, such as " + inQuotes(sample.front())};
  const Index rows = totalOf(counts);
  const Index distinct = std::ssize(counts);
  if (distinct == 1 && rows == column.size())
    return Finding{ColumnKind::Constant, "every row has " + inQuotes(sample.front())};
  // The more values there are, the more rows each needs for its coefficient to be worth having.
  constexpr std::array<std::pair<Index, double>, 5> kLeastRowsPerValue{
      {{8, 1.01}, {10, 2.5}, {21, 5}, {61, 10}, {201, 30}}};
  const bool isTooThin = std::ranges::any_of(kLeastRowsPerValue, [&](const auto& rule) {
    return distinct >= rule.first && static_cast<double>(rows) < rule.second * static_cast<double>(distinct);
  });
  if (!isTooThin) return std::nullopt;
  const auto phrases =
      std::ranges::count_if(sample, [](const std::string& level) { return std::ranges::count(level, ' ') > 1; });
  return Finding{
      2 * phrases > std::ssize(sample) ? ColumnKind::FreeText : ColumnKind::Identifier,
      "it has " + countText(distinct) + " values in " + countText(rows, "row") + ", too few rows to learn from each"};
}

std::optional<std::string> doubtAboutCodes(const Column& column, const Tally& counts, std::size_t leastOtherValues) {
  constexpr std::size_t kMostCodes = 3;
  const std::span<const ValueCount> all = counts;
  Strings codes;
  Index rows = 0;
  std::span<const ValueCount> kept = all;
  for (const bool isTop : {true, false}) {
    for (std::size_t k = kMostCodes; k > 0; --k) {
      if (kept.size() < k + leastOtherValues) continue;
      const auto outer = isTop ? kept.last(k) : kept.first(k);
      const auto rest = isTop ? kept.first(kept.size() - k) : kept.subspan(k);
      if (!areCodes(outer, rest)) continue;
      for (const ValueCount& count : outer) {
        codes.push_back(exactText(count.value));
        rows += count.rows;
      }
      kept = rest;
      break;
    }
  }
  if (codes.empty()) return std::nullopt;
  return "it has " + join(codes, " or ") + " in " + countText(rows, "row") + ", apart from the other values (" +
         exactText(kept.front().value) + " to " + exactText(kept.back().value) +
         "); if that stands for missing, name it (--missing-code " + inQuotes(column.name + "=" + join(codes, ",")) +
         ")";
}

Strings doubtsAboutNumbers(const Column& column, const Tally& counts, std::string_view paddedCell) {
  Strings doubts;
  constexpr std::size_t kLeastOtherValues = 4;
  auto extremes = doubtAboutCodes(column, counts, kLeastOtherValues);
  if (!extremes) extremes = doubtAboutRange(counts);
  if (extremes) doubts.push_back(*extremes);
  static const QRegularExpression weightName(
      R"(^((sample|sampling|case|survey|person|row|instance|household|design)[ _.-]?(weights?|wgt|wt))"
      R"(|weights|fnlwgt|pwgtp|perwt|hhwt|[fp]weight)$)",
      QRegularExpression::CaseInsensitiveOption);
  static const QRegularExpression postcodeName(R"((^|[\s_.-])(zip|plz|fips|(zip|post|postal)[ _.-]?code)$)",
                                               QRegularExpression::CaseInsensitiveOption);
  if (nameMatches(column.name, weightName) && counts.front().value >= 0)
    doubts.emplace_back("it is a feature, but has the name of a row's weight; --weights uses it as one");
  if (!areWhole(counts)) return doubts;
  if (!paddedCell.empty() || nameMatches(column.name, postcodeName)) {
    doubts.push_back("it is read as a quantity, but " +
                     (paddedCell.empty() ? "its name is that of a code" : inQuotes(paddedCell) + " looks like a code") +
                     "; --categorical reads it as one");
    return doubts;
  }
  // Spreadsheets count days from 1900, so these are the years 1982 to 2036.
  if (counts.front().value > 30'000 && counts.back().value < 50'000)
    doubts.emplace_back("it was read as numbers, but could be a spreadsheet's dates; --drop leaves it out");
  const Index rows = totalOf(counts);
  if (rows >= kLeastRowsToJudge && counts.back().value > kLargestAge && 50 * (rows - std::ssize(counts)) < rows)
    doubts.emplace_back(
        "it is kept as a quantity, but its whole numbers hardly repeat and could be an identifier; --drop leaves it "
        "out");
  return doubts;
}

std::optional<std::string> leakOf(const Column& column, const Column& labels, bool isQuantity) {
  constexpr double kLeastCorrelation = 0.995;
  constexpr Index kLeastRows = 10;
  const std::vector<Pair> pairs = sampledPairs(column, labels);
  const Index rows = std::ssize(pairs);
  if (rows < kLeastRows) return std::nullopt;
  if (isQuantity) {
    if (const double share = shareExplained(pairs); share > kLeastCorrelation * kLeastCorrelation)
      return "it alone explains " + percentText(share) + " of the label's variance";
    if (column.isText()) return std::nullopt;
    const Vector own = centredRanks(pairs, &Pair::value);
    const Vector theirs = centredRanks(pairs, &Pair::label);
    const bool leaks = std::abs(own.dot(theirs)) > kLeastCorrelation * own.norm() * theirs.norm();
    return leaks ? std::optional("it puts the rows in nearly the label's order") : std::nullopt;
  }
  const Index positives = std::ranges::count(pairs, 1, &Pair::label);
  const Index mistakes = fewestMistakes(pairs, column.isText());
  // Always giving the common answer is wrong on the rarer class. A leak is wrong on under an eighth as many rows.
  if (8 * mistakes >= std::min(positives, rows - positives) || (mistakes > 0 && rows < 3 * kLeastRows))
    return std::nullopt;
  return "it alone predicts " + percentText(1 - static_cast<double>(mistakes) / static_cast<double>(rows)) +
         " of the labels";
}

}  // namespace smop
