#include "core/table/column.h"

#include <hwy/contrib/sort/vqsort.h>

#include <QString>
#include <algorithm>
#include <cmath>
#include <numeric>

#include <map>
#include "core/base/memory.h"

namespace smop {
namespace {

std::string levelOf(std::string_view cell) {
  // A double would merge long codes that differ in their last digits.
  const auto number = cell.size() < 15 ? parseNumber(cell) : std::nullopt;
  if (number) return exactText(*number);
  const std::string lower = cell.size() <= 5 ? lowerCase(cell) : "";
  return lower == "true" || lower == "false" ? lower : std::string(cell);
}

/// Returns each text's position among the distinct ones, or NaN for an empty text.
std::vector<double> sortIntoLevels(Strings texts, Strings& levels) {
  std::vector<double> positions(texts.size(), kUndefined);
  std::vector<std::uint32_t> order(texts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t k) -> const std::string& { return texts[k]; });
  levels.clear();
  for (const std::uint32_t k : order) {
    if (texts[k].empty()) continue;
    if (levels.empty() || levels.back() != texts[k]) levels.push_back(std::move(texts[k]));
    positions[k] = static_cast<double>(levels.size() - 1);
  }
  return positions;
}

Tally tallyOfEntries(const Column& column, const std::vector<std::uint32_t>& rowsOfEntry) {
  // Bare numbers sort many times faster, and nearly all of a measured column's entries have one row.
  std::vector<double> singles;
  Tally repeated;
  reserveLarge(singles, std::ranges::count(rowsOfEntry, 1));
  for (std::size_t e = 0; e < rowsOfEntry.size(); ++e) {
    if (rowsOfEntry[e] == 0 || std::isnan(column.entries[e])) continue;
    rowsOfEntry[e] == 1 ? singles.push_back(column.entries[e])
                        : repeated.push_back({column.entries[e], rowsOfEntry[e]});
  }
  hwy::Sorter()(singles.data(), singles.size(), hwy::SortAscending());
  std::ranges::sort(repeated, {}, &ValueCount::value);
  Tally counts;
  reserveLarge(counts, singles.size() + repeated.size());
  for (std::size_t s = 0, r = 0; s < singles.size() || r < repeated.size();) {
    const bool isSingle = r == repeated.size() || (s < singles.size() && singles[s] < repeated[r].value);
    const ValueCount next = isSingle ? ValueCount{singles[s++], 1} : repeated[r++];
    if (counts.empty() || counts.back().value != next.value) counts.push_back({next.value, 0});
    counts.back().rows += next.rows;
  }
  return counts;
}

}  // namespace

Column Column::ofNumbers(std::string name, std::vector<double> values) {
  auto codes = std::make_shared<Codes>(values.size());
  std::iota(codes->begin(), codes->end(), 0);
  return {std::move(name), std::move(values), std::move(codes)};
}

std::vector<double> Column::values() const {
  std::vector<double> all(codes->size());
  std::ranges::transform(*codes, all.begin(), [this](std::uint32_t code) { return entries[code]; });
  return all;
}

bool Column::hasGaps() const {
  return std::ranges::any_of(entries, [](double value) { return std::isnan(value); });
}

Column textColumn(std::string name, Strings texts, std::shared_ptr<const Column::Codes> codes) {
  Column column{std::move(name), {}, std::move(codes)};
  for (std::string& text : texts) text = levelOf(text);
  column.entries = sortIntoLevels(std::move(texts), column.levels);
  return column;
}

Column renamed(Column column, const std::function<std::string(const std::string&)>& newName) {
  if (!column.isText()) return column;
  Strings names(column.levels.size());
  std::ranges::transform(column.levels, names.begin(), newName);
  const std::vector<double> positions = sortIntoLevels(std::move(names), column.levels);
  for (double& entry : column.entries) entry = std::isnan(entry) ? entry : positions[static_cast<std::size_t>(entry)];
  return column;
}

std::string foldedCase(const std::string& text) {
  const bool isAscii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  return isAscii ? lowerCase(text) : QString::fromStdString(text).toCaseFolded().toStdString();
}

std::string spellingKey(const std::string& text) {
  std::string key = foldedCase(text);
  if (std::ranges::any_of(key, [](unsigned char c) { return c >= 0x80; })) {
    const QString plain = QString::fromStdString(text).normalized(QString::NormalizationForm_KC);
    key = plain.toCaseFolded().replace(u'。', u'.').toStdString();
  }
  if (key.size() > 1 && key.ends_with('.') && !key.ends_with("..")) key.pop_back();
  return key;
}

Index findInAnySpelling(const Strings& names, const std::string& text) {
  auto found = std::ranges::find(names, text);
  if (found == names.end()) found = std::ranges::find(names, foldedCase(text), foldedCase);
  if (found == names.end()) found = std::ranges::find(names, spellingKey(text), spellingKey);
  return found == names.end() ? -1 : found - names.begin();
}

double valueOf(const Column& column, const std::string& text) {
  if (!column.isText()) return parseNumber(trimmed(text)).value_or(kUndefined);
  const Index position = findInAnySpelling(column.levels, levelOf(trimmed(text)));
  return position < 0 ? kUndefined : static_cast<double>(position);
}

Tally tally(const Column& column) {
  std::vector<std::uint32_t> rowsOfEntry(column.entries.size());
  for (const std::uint32_t code : *column.codes) ++rowsOfEntry[code];
  return tallyOfEntries(column, rowsOfEntry);
}

Tally tally(const Column& column, const std::vector<Index>& rows) {
  std::vector<std::uint32_t> rowsOfEntry(column.entries.size());
  for (const Index row : rows) ++rowsOfEntry[(*column.codes)[row]];
  return tallyOfEntries(column, rowsOfEntry);
}

Tally mostFrequentFirst(Tally counts) {
  std::ranges::stable_sort(counts, std::greater(), &ValueCount::rows);
  return counts;
}

Tally heaviestFirst(const Column& column, const std::vector<Index>& rows, const std::vector<double>& weights) {
  Tally counts = tally(column, rows);
  if (weights.empty()) return mostFrequentFirst(std::move(counts));
  std::map<double, double> weightOfValue;
  for (const Index row : rows) {
    if (!std::isnan(column[row])) weightOfValue[column[row]] += weights[row];
  }
  std::ranges::stable_sort(counts, std::greater(), [&](const ValueCount& count) { return weightOfValue[count.value]; });
  return counts;
}

Index totalOf(const Tally& counts) {
  return std::accumulate(counts.begin(), counts.end(), Index{0},
                         [](Index sum, const ValueCount& count) { return sum + count.rows; });
}

double valueAtRank(const Tally& counts, Index rank) {
  return std::ranges::find_if(counts, [&rank](const ValueCount& count) { return (rank -= count.rows) < 0; })->value;
}

std::string listValues(const Column& column) {
  Strings shown;
  for (const auto& [value, count] : tally(column)) {
    if (shown.size() == 10) return join(shown, ", ") + ", …";
    shown.push_back(inQuotes(column.textOf(value)));
  }
  return join(shown, ", ");
}

}  // namespace smop
