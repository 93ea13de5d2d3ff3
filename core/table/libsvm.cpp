#include "core/table/libsvm.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "core/table/cell_values.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

bool isBlank(char c) { return c == ' ' || c == '\t'; }

/// The next line, without its comment.
std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line.substr(0, line.find('#'));
}

void skipBlanks(std::string_view& line) {
  while (!line.empty() && isBlank(line.front())) line.remove_prefix(1);
}

std::string_view takeToken(std::string_view& line) {
  skipBlanks(line);
  const std::string_view token = line.substr(0, std::ranges::find_if(line, isBlank) - line.begin());
  line.remove_prefix(token.size());
  return token;
}

/// A run of whole lines that one thread parses, straight into its own stretch of the entries. Lines are counted from
/// its start.
struct Piece {
  std::string_view text;
  Index firstEntry = 0;
  Index endEntry = 0;
  Index width = 0;
  std::vector<Index> rowEnds = {};
  std::vector<std::string_view> labels = {};
  std::vector<Index> lines = {};
  Index lineCount = 0;
  bool hasIndexZero = false;
  std::string fault = {};
};

std::string whyNotAPair(std::string_view token) {
  const auto colon = token.find(':');
  if (colon == std::string_view::npos) return inQuotes(token) + " is not of the form index:value.";
  if (colon == 0 || token.find_first_not_of("0123456789") < colon)
    return "the index in " + inQuotes(token) + " is not a whole number of 0 or more.";
  if (!parseNumber(token.substr(colon + 1))) return "the value in " + inQuotes(token) + " is not a finite number.";
  return "the index in " + inQuotes(token) + " is above the limit of " + countText(limits::kFeatureIndex) + ".";
}

using Entry = std::pair<Index, double>;

/// Reads index:value from the start of a line that is not empty.
bool takePair(std::string_view& line, Entry& entry) {
  const char* at = line.data();
  const char* const end = at + line.size();
  entry.first = 0;
  for (; at < end && *at >= '0' && *at <= '9' && entry.first <= limits::kFeatureIndex; ++at)
    entry.first = 10 * entry.first + (*at - '0');
  if (at == line.data() || end - at < 2 || *at != ':' || entry.first > limits::kFeatureIndex) return false;
  ++at;
  // Indicators are most of many files.
  if (*at == '1' && (at + 1 == end || isBlank(at[1]))) {
    entry.second = 1;
    line.remove_prefix(at + 1 - line.data());
    return true;
  }
  if (*at == '+' && end - at > 1 && at[1] != '-') ++at;
  const auto [stop, error] = fast_float::from_chars(at, end, entry.second);
  if (error != std::errc() || (stop != end && !isBlank(*stop)) || !std::isfinite(entry.second)) return false;
  line.remove_prefix(stop - line.data());
  return true;
}

/// Returns the fault, if there is one.
std::string parseRow(std::string_view line, Piece& piece, SparseRows& rows, std::vector<Entry>& entries) {
  const std::string_view label = takeToken(line);
  if (label.empty()) return {};
  if (label.find_first_of(":,;|") != std::string_view::npos)
    return "the line starts with " + inQuotes(label) + " and not with a LIBSVM label.";
  entries.clear();
  bool ascending = true;
  for (skipBlanks(line); !line.empty(); skipBlanks(line)) {
    if (Entry entry; takePair(line, entry)) {
      ascending = ascending && (entries.empty() || entry.first > entries.back().first);
      entries.push_back(entry);
    } else if (const std::string_view token = takeToken(line); !token.starts_with("qid:")) {
      return whyNotAPair(token);
    }
  }
  if (!ascending) {
    std::ranges::sort(entries);
    const auto twice = std::ranges::adjacent_find(entries, {}, &Entry::first);
    if (twice != entries.end()) return "feature " + std::to_string(twice->first) + " is given twice.";
  }
  for (const auto& [index, value] : entries) {
    if (value == 0) continue;
    rows.columns[piece.endEntry] = static_cast<std::uint32_t>(index);
    rows.values[piece.endEntry++] = value;
  }
  piece.rowEnds.push_back(piece.endEntry);
  if (!entries.empty()) {
    piece.hasIndexZero = piece.hasIndexZero || entries.front().first == 0;
    piece.width = std::max(piece.width, entries.back().first + 1);
  }
  piece.labels.push_back(label);
  piece.lines.push_back(piece.lineCount);
  return {};
}

void parsePiece(Piece& piece, SparseRows& rows) {
  std::vector<Entry> entries;
  for (std::string_view rest = piece.text; !rest.empty() && piece.fault.empty();) {
    ++piece.lineCount;
    piece.fault = parseRow(takeLine(rest), piece, rows, entries);
  }
}

/// Zeros and comments leave a piece's stretch partly unused.
void joinPieces(const std::vector<Piece>& pieces, Index firstIndex, SparseRows& rows) {
  for (const Piece& piece : pieces) {
    const Index unused = piece.firstEntry - rows.starts.back();
    for (Index at = piece.firstEntry; at < piece.endEntry; ++at) {
      rows.columns[at - unused] = rows.columns[at] - static_cast<std::uint32_t>(firstIndex);
      if (unused > 0) rows.values[at - unused] = rows.values[at];
    }
    for (const Index end : piece.rowEnds) rows.starts.push_back(end - unused);
    rows.columnCount = std::max(rows.columnCount, piece.width - firstIndex);
  }
  rows.columns.resize(rows.starts.back());
  rows.values.resize(rows.starts.back());
}

Column labelColumn(const std::vector<std::string_view>& cells) {
  std::unordered_map<std::string_view, std::uint32_t> known;
  Strings texts;
  auto codes = std::make_shared<Column::Codes>();
  codes->reserve(cells.size());
  for (const std::string_view cell : cells) {
    const auto [entry, isNew] = known.try_emplace(cell, texts.size());
    if (isNew) texts.emplace_back(isMissing(cell) ? "" : cell);
    codes->push_back(entry->second);
  }
  Column labels = textColumn("label", std::move(texts), std::move(codes));
  std::vector<double> numbers;
  for (const std::string& level : labels.levels) {
    const auto number = parseNumber(level);
    if (!number) return labels;
    numbers.push_back(*number);
  }
  for (double& value : labels.entries) value = std::isnan(value) ? value : numbers[static_cast<std::size_t>(value)];
  labels.levels.clear();
  return labels;
}

bool isPairShaped(std::string_view token) {
  const auto colon = token.find(':');
  return colon != std::string_view::npos && colon == token.rfind(':') &&
         token.find_first_of(",;\"") == std::string_view::npos &&
         (token.starts_with("qid:") || token.find_first_not_of("-0123456789") == colon);
}

bool isClockTime(std::string_view token) {
  return (token.size() == 4 || token.size() == 5) && token[token.size() - 3] == ':' && token[token.size() - 2] < '6' &&
         std::ranges::count_if(token, [](char c) { return c >= '0' && c <= '9'; }) + 1 == std::ssize(token);
}

}  // namespace

bool looksLikeLibsvm(std::string_view text) {
  Index fitting = 0;
  Index others = 0;
  bool allClockTimes = true;
  std::set<std::string_view> firstIndices;
  std::set<Index> pairCounts;
  while (!text.empty() && fitting + others < 200) {
    std::string_view line = takeLine(text);
    const std::string_view label = takeToken(line);
    Index tokens = 0;
    Index pairs = 0;
    for (std::string_view token = takeToken(line); !token.empty(); token = takeToken(line)) {
      if (tokens++ == 0) firstIndices.insert(token.substr(0, token.find(':')));
      pairs += isPairShaped(token) ? 1 : 0;
      allClockTimes = allClockTimes && isClockTime(token);
    }
    const bool labelFits = label.find_first_of(",;") == std::string_view::npos;
    if (tokens == 0 && labelFits) continue;
    if (fitting == 0 && pairs == 0) return false;  // A header.
    ++(labelFits && pairs == tokens ? fitting : others);
    pairCounts.insert(pairs);
  }
  const bool isTimetable = allClockTimes && pairCounts.size() == 1 && firstIndices.size() > 1;
  return fitting > 0 && fitting >= others && !isTimetable;
}

LibsvmData parseLibsvm(std::string_view text, const std::string& file, const Monitor& monitor) {
  monitor.report("Parsing", -1);
  std::vector<Piece> pieces;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n', limits::kMebibyte), text.size() - 1) + 1;
    pieces.push_back({text.substr(0, length)});
    text.remove_prefix(length);
  }
  std::vector<Index> colons(pieces.size());
  monitor.execution.forEach(std::ssize(pieces), [&](Index k) { colons[k] = std::ranges::count(pieces[k].text, ':'); });
  Index entries = 0;
  for (std::size_t k = 0; k < pieces.size(); entries += colons[k++])
    pieces[k].firstEntry = pieces[k].endEntry = entries;
  auto rows = std::make_shared<SparseRows>();
  rows->resizeEntries(entries, monitor.execution);
  monitor.execution.forEach(std::ssize(pieces), [&](Index k) { parsePiece(pieces[k], *rows); });

  LibsvmData data;
  Index linesBefore = 0;
  std::size_t rowCount = 0;
  for (const Piece& piece : pieces) rowCount += piece.labels.size();
  std::vector<std::string_view> labels;
  reserveLarge(labels, rowCount);
  reserveLarge(data.lines, rowCount);
  reserveLarge(rows->starts, rowCount + 1);
  for (const Piece& piece : pieces) {
    if (!piece.fault.empty()) refuse(file, linesBefore + piece.lineCount, piece.fault);
    for (const Index line : piece.lines) data.lines.push_back(linesBefore + line);
    labels.insert(labels.end(), piece.labels.begin(), piece.labels.end());
    linesBefore += piece.lineCount;
    if (piece.hasIndexZero) data.firstIndex = 0;
  }
  if (labels.empty()) refuse(file, "the file is empty.");

  monitor.execution.forEach(2, [&](Index task) {
    if (task == 0) {
      joinPieces(pieces, data.firstIndex, *rows);
    } else {
      data.labels = labelColumn(labels);
    }
  });
  data.features = std::move(rows);
  return data;
}

}  // namespace smop
