#include "core/data/cell_reader.h"

#include <algorithm>
#include <set>

#include "core/base/memory.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

/// Codes for missing values. A number matches however it is spelt, and a word in any case.
class CodeSet {
 public:
  CodeSet(const Strings& some, const Strings& more) {
    for (const Strings* codes : {&some, &more}) {
      for (const std::string& code : *codes) {
        if (const auto number = parseNumber(code)) numbers_.insert(*number);
        words_.insert(foldedCase(code));
      }
    }
  }

  bool has(std::string_view cell, std::optional<double> number) const {
    return !words_.empty() &&
           ((number && numbers_.contains(*number)) || words_.contains(foldedCase(std::string(cell))));
  }

 private:
  std::set<double> numbers_;
  std::set<std::string> words_;
};

/// Given its reading with a point, which mostly settles it.
std::optional<double> numberWithComma(std::string_view cell, std::optional<double> withPoint) {
  const auto* mark = std::ranges::find_if(cell, [](char c) { return c == '.' || c == ','; });
  if (mark == cell.end()) return withPoint;
  const auto* afterDigits = std::find_if(mark + 1, cell.end(), [](char c) { return c < '0' || c > '9'; });
  return *mark == '.' && afterDigits - mark != 4 ? std::nullopt : cellNumber(cell, DecimalMark::Comma);
}

/// Each entry is CODES or COLUMN=CODES, with commas between the codes.
std::vector<Strings> codesByColumn(const Table& table, const Strings& entries) {
  std::vector<Strings> codes(table.columnCount());
  for (const std::string& entry : entries) {
    const std::size_t sign = entry.rfind('=');
    const bool isOfOne = sign != std::string::npos && sign > 0;
    const Index named = isOfOne ? table.findColumn(entry.substr(0, sign)) : -1;
    for (const std::string& code : split(isOfOne ? entry.substr(sign + 1) : entry, ',')) {
      for (Index column = 0; column < table.columnCount(); ++column) {
        if (!isOfOne || column == named) codes[column].push_back(code);
      }
    }
  }
  return codes;
}

}  // namespace

bool CellReader::Survey::proves(DecimalMark mark) const {
  const auto [other, own] =
      mark == DecimalMark::Point ? std::pair(withComma, withPoint) : std::pair(withPoint, withComma);
  return 2 * own > present && own > other;
}

std::vector<CellReader> CellReader::of(const Table& table, const ReadOptions& options, const Monitor& monitor) {
  monitor.report("Reading columns", -1);
  std::vector<CellReader> readers;
  for (Strings& codes : codesByColumn(table, options.missingCodes)) {
    readers.push_back({table, std::ssize(readers)});
    readers.back().namedCodes_ = std::move(codes);
  }
  // No two columns share an entry but the empty one, so they can share this.
  std::vector<std::uint32_t> codeOfEntry(table.grid.entryCount());
  monitor.execution.forEach(table.columnCount(), [&](Index column) {
    readers[column].gather(codeOfEntry);
    readers[column].survey();
  });
  const auto isProven = [&](DecimalMark mark) {
    return std::ranges::any_of(readers, [mark](const CellReader& reader) { return reader.survey_.proves(mark); });
  };
  DecimalMark shared = isProven(DecimalMark::Point) ? DecimalMark::Point : DecimalMark::Comma;
  if (isProven(DecimalMark::Point) == isProven(DecimalMark::Comma)) shared = DecimalMark::Automatic;
  for (CellReader& reader : readers)
    reader.chooseMark(table.hasPointsOnly ? DecimalMark::Point : options.decimal, shared);
  return readers;
}

// The shared list holds each code plus 1, and 0 for an entry not yet seen.
void CellReader::gather(std::vector<std::uint32_t>& codeOfEntry) {
  auto codes = std::make_shared<Column::Codes>();
  reserveLarge(*codes, table_->rowCount());
  std::uint32_t ofEmpty = 0;
  for (Index row = 0; row < table_->rowCount(); ++row) {
    const Grid::Entry entry = table_->entry(row, column_);
    std::uint32_t& code = entry == 0 ? ofEmpty : codeOfEntry[entry];
    if (code == 0) {
      entries_.push_back(entry);
      rowsOfEntry_.push_back(0);
      code = static_cast<std::uint32_t>(entries_.size());
    }
    ++rowsOfEntry_[code - 1];
    codes->push_back(code - 1);
  }
  codes_ = std::move(codes);
}

void CellReader::survey() {
  for (std::size_t code = 0; code < entries_.size(); ++code) {
    const std::string_view cell = textOf(code);
    if (isMissingNumber(cell)) continue;
    const auto point = cellNumber(cell, DecimalMark::Point);
    const auto comma = numberWithComma(cell, point);
    survey_.present += rowsOfEntry_[code];
    survey_.withPoint += point ? rowsOfEntry_[code] : 0;
    survey_.withComma += comma ? rowsOfEntry_[code] : 0;
    if (point && comma && *point != *comma && !survey_.ambiguousRow) survey_.ambiguousRow = firstRowOf(code);
  }
}

void CellReader::chooseMark(DecimalMark named, DecimalMark ofOtherColumns) {
  mark_ = named;
  if (named != DecimalMark::Automatic) return;
  if (survey_.withPoint != survey_.withComma) {
    mark_ = survey_.withComma > survey_.withPoint ? DecimalMark::Comma : DecimalMark::Point;
  } else if (survey_.ambiguousRow) {
    const bool isPlain = parseNumber(table_->cell(*survey_.ambiguousRow, column_)).has_value();
    mark_ = isPlain && table_->isSheet ? DecimalMark::Point : ofOtherColumns;
    if (mark_ == DecimalMark::Automatic && (!isPlain || table_->hasSemicolons)) {
      ambiguity_ =
          placeOf(*survey_.ambiguousRow) +
          " could have a decimal mark or a thousands separator. Name the decimal mark (--decimal point or comma).";
    }
  }
}

Index CellReader::firstRowOf(std::size_t code) const { return std::ranges::find(*codes_, code) - codes_->begin(); }

std::string_view CellReader::paddedCell() const {
  for (std::size_t code = 0; code < entries_.size(); ++code) {
    const std::string_view cell = textOf(code);
    if (cell.size() > 1 && cell[0] == '0' && cell.find_first_not_of("0123456789") == std::string_view::npos)
      return cell;
  }
  return {};
}

std::string CellReader::placeOf(Index row) const {
  return table_->grid.file() + ", line " + std::to_string(table_->line(row)) + ", column " +
         inQuotes(table_->names[column_]) + ": " + inQuotes(table_->cell(row, column_));
}

CellReader::Numbers CellReader::numbers(const Strings& codes, bool readsBounds) const {
  constexpr std::size_t kMostWords = 50;
  const CodeSet missing(namedCodes_, codes);
  Numbers read{.column = {table_->names[column_], {}, codes_}, .ambiguity = ambiguity_};
  reserveLarge(read.column.entries, entries_.size());
  read.column.entries.resize(entries_.size(), kUndefined);
  // A sheet stores its own numbers with a point, whatever the text cells use.
  const bool hasStoredNumbers = table_->isSheet && !survey_.proves(DecimalMark::Comma);
  for (std::size_t code = 0; code < entries_.size(); ++code) {
    const std::string_view cell = textOf(code);
    auto number = hasStoredNumbers ? parseNumber(cell) : std::nullopt;
    if (!number) number = cellNumber(cell, mark_);
    if (missing.has(cell, number)) continue;
    if (!number && readsBounds) number = boundIn(cell, mark_);
    read.column.entries[code] = number.value_or(kUndefined);
    if (number || isMissingNumber(cell)) continue;
    if (read.words.empty()) read.firstRowWithWord = firstRowOf(code);
    read.rowsWithWords += rowsOfEntry_[code];
    if (read.words.size() < kMostWords && std::ranges::count(read.words, cell) == 0) read.words.emplace_back(cell);
  }
  return read;
}

Column CellReader::text(bool isLiteral, const Strings& codes) const {
  const CodeSet missing(namedCodes_, codes);
  Strings texts(entries_.size());
  for (std::size_t code = 0; code < entries_.size(); ++code) {
    const std::string_view cell = textOf(code);
    const bool isAbsent = isLiteral ? cell == "?" || (table_->isSheet && isErrorValue(cell)) : isMissing(cell);
    if (!isAbsent && !missing.has(cell, cellNumber(cell, mark_))) texts[code] = cell;
  }
  return textColumn(table_->names[column_], std::move(texts), codes_);
}

}  // namespace smop
