#include "core/data/column_typing.h"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>
#include <span>

#include "core/table/cell_values.h"

namespace smop {
namespace {

/// How a column's cells read as numbers.
struct NumberSurvey {
  Index present = 0;
  Index withPoint = 0;
  Index withComma = 0;
  std::optional<Index> ambiguousRow;  ///< Like 1,234: a number under both marks, but not the same one.

  Index numbers() const { return std::max(withPoint, withComma); }
  bool isMostlyNumbers() const { return 2 * numbers() > present; }
  bool provesPoint() const { return isMostlyNumbers() && withPoint > withComma; }
  bool provesComma() const { return isMostlyNumbers() && withComma > withPoint; }
};

NumberSurvey surveyNumbers(const Table& table, Index column) {
  NumberSurvey survey;
  for (Index row = 0; row < table.rowCount(); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (isMissingNumber(cell)) continue;
    ++survey.present;
    const auto point = cellNumber(cell, DecimalMark::Point);
    const bool hasMark = std::ranges::any_of(cell, [](char c) { return c == '.' || c == ','; });
    const auto comma = hasMark ? cellNumber(cell, DecimalMark::Comma) : point;
    survey.withPoint += point ? 1 : 0;
    survey.withComma += comma ? 1 : 0;
    if (point && comma && *point != *comma && !survey.ambiguousRow) survey.ambiguousRow = row;
  }
  return survey;
}

bool nameMatches(const std::string& name, const QRegularExpression& pattern) {
  return pattern.match(QString::fromStdString(name)).hasMatch();
}

ColumnKind kindOfNumbers(const Column& column, bool isUnnamedIndex) {
  static const QRegularExpression idName(R"((?i:(^|[\s_.-])(id|uuid|guid)$|^id[\s_.-]|^unnamed: 0$)|[a-z](ID|Id)$)");
  static const QRegularExpression dateName(R"((^|[\s_.-])(date|timestamp|datetime)($|[\s_.-]))",
                                           QRegularExpression::CaseInsensitiveOption);
  if (nameMatches(column.name, dateName) && column.values.front() > 10'000) return ColumnKind::Date;
  if (!std::ranges::all_of(column.values, [](double value) { return value == std::floor(value); }))
    return ColumnKind::Number;
  const auto rows = static_cast<double>(column.values.size());
  const auto [low, high] = std::ranges::minmax(column.values);
  const bool couldCountRows = rows >= 20 && high - low + 1 >= rows && high - low < 1.1 * rows;
  const bool isNamedId = isUnnamedIndex || nameMatches(column.name, idName);
  if (!isNamedId && !couldCountRows) return ColumnKind::Number;
  const auto distinct = static_cast<double>(tally(column.values).size());
  return distinct == rows || (isNamedId && distinct > 20) ? ColumnKind::Identifier : ColumnKind::Number;
}

/// Spreadsheets count days from 1900, so these are the years 1982 to 2036.
bool couldBeSerialDates(const Column& column) {
  return std::ranges::all_of(column.values, [](double day) {
    return std::isnan(day) || (day == std::floor(day) && day > 30'000 && day < 50'000);
  });
}

ColumnKind kindOfText(const Column& column) {
  const auto sample = std::span(column.levels).first(std::min<std::size_t>(column.levels.size(), 200));
  if (10 * std::ranges::count_if(sample, looksLikeDateOrTime) >= 8 * std::ssize(sample)) return ColumnKind::Date;
  const auto present = std::ranges::count_if(column.values, [](double value) { return !std::isnan(value); });
  const Index distinct = std::ssize(column.levels);
  if (distinct == 1 && present == std::ssize(column.values)) return ColumnKind::Constant;
  if (distinct < 8 || (distinct < present && (distinct <= 20 || 2 * distinct <= present))) return ColumnKind::Category;
  const auto withSpaces =
      std::ranges::count_if(sample, [](const std::string& level) { return level.find(' ') != std::string::npos; });
  return 2 * withSpaces > std::ssize(sample) ? ColumnKind::FreeText : ColumnKind::Identifier;
}

class ColumnTyper {
 public:
  ColumnTyper(const Table& table, Index column, const NumberSurvey& survey)
      : table_(table), column_(column), survey_(survey) {}

  Column read(Wanted wanted, DecimalMark decimal, DecimalMark ofOtherColumns) const {
    if (wanted == Wanted::Categories || wanted == Wanted::LiteralCategories)
      return readText(wanted == Wanted::LiteralCategories);
    if (wanted != Wanted::Detect) return readNumbers(decimal, ofOtherColumns, wanted == Wanted::Numbers);
    if (survey_.present == 0) return {name(), ColumnKind::Empty, std::vector(table_.rowCount(), kUndefined)};
    if (!survey_.isMostlyNumbers()) {
      Column text = readText();
      text.kind = kindOfText(text);
      return text;
    }
    // A scale such as 1, 2, 3, 4+ is not a column of numbers with slips in it.
    if (const Index words = survey_.present - survey_.numbers(); words > 2 && 20 * words > survey_.present) {
      if (Column text = readText(); text.levels.size() <= 12) {
        text.notice = "Column " + inQuotes(name()) + " mixes numbers and words, and was read as categories.";
        return text;
      }
    }
    Column numbers = readNumbers(decimal, ofOtherColumns, true);
    numbers.kind = kindOfNumbers(numbers, table_.hasHeader && name() == "column 1");
    if (couldBeSerialDates(numbers)) {
      numbers.notice = "Column " + inQuotes(name()) +
                       " was read as numbers, but could be a spreadsheet's dates; --drop leaves it out.";
    }
    return numbers;
  }

 private:
  const std::string& name() const { return table_.names[column_]; }

  std::string faultAt(Index row, const std::string& cause) const {
    return table_.grid.file() + ", line " + std::to_string(table_.line(row)) + ", column " + inQuotes(name()) + ": " +
           inQuotes(table_.cell(row, column_)) + cause;
  }

  Column readText(bool isLiteral = false) const {
    std::vector<std::string_view> cells(table_.rowCount());
    for (Index row = 0; row < table_.rowCount(); ++row) cells[row] = table_.cell(row, column_);
    Column text = textColumn(name(), cells, isLiteral);
    for (std::size_t k = 0; k < text.levels.size() && text.levels.size() <= 100; ++k) {
      const auto twin = std::ranges::find(text.levels, lowerCase(text.levels[k]), lowerCase);
      if (*twin == text.levels[k]) continue;
      text.notice = "In column " + inQuotes(name()) + ", " + inQuotes(*twin) + " and " + inQuotes(text.levels[k]) +
                    " differ only in case, and count as different values.";
    }
    return text;
  }

  Column readNumbers(DecimalMark decimal, DecimalMark ofOtherColumns, bool strict) const {
    Column numbers{name()};
    if (decimal == DecimalMark::Automatic && survey_.withPoint != survey_.withComma) {
      decimal = survey_.withComma > survey_.withPoint ? DecimalMark::Comma : DecimalMark::Point;
    } else if (decimal == DecimalMark::Automatic && survey_.ambiguousRow) {
      const bool isPlain = parseNumber(table_.cell(*survey_.ambiguousRow, column_)).has_value();
      decimal = isPlain && table_.isSheet ? DecimalMark::Point : ofOtherColumns;
      if (decimal == DecimalMark::Automatic && (!isPlain || table_.hasSemicolons)) {
        numbers.fault = faultAt(
            *survey_.ambiguousRow,
            " could have a decimal mark or a thousands separator. Name the decimal mark (--decimal point or comma).");
      }
    }
    numbers.values.reserve(table_.rowCount());
    for (Index row = 0; row < table_.rowCount(); ++row) {
      const std::string_view cell = table_.cell(row, column_);
      // A sheet stores its own numbers with a point, whatever the text cells use.
      const auto stored = table_.isSheet && !survey_.provesComma() ? parseNumber(cell) : std::nullopt;
      const auto number = stored ? stored : cellNumber(cell, decimal);
      numbers.values.push_back(number.value_or(kUndefined));
      if (!number && strict && numbers.fault.empty() && !isMissingNumber(cell)) {
        numbers.fault = faultAt(row,
                                " is not a finite number. Mend it, treat such cells as missing (--numeric), read the "
                                "column as categories (--categorical), or leave it out (--drop).");
      }
    }
    return numbers;
  }

  const Table& table_;
  Index column_;
  const NumberSurvey& survey_;
};

}  // namespace

std::vector<Column> typeColumns(const Table& table, const std::vector<Wanted>& wanted, DecimalMark decimal,
                                const Monitor& monitor) {
  monitor.report("Reading columns", -1);
  std::vector<NumberSurvey> surveys(table.columnCount());
  monitor.execution.forEach(table.columnCount(), [&](Index column) { surveys[column] = surveyNumbers(table, column); });
  const bool point = std::ranges::any_of(surveys, &NumberSurvey::provesPoint);
  DecimalMark shared = DecimalMark::Automatic;
  if (point != std::ranges::any_of(surveys, &NumberSurvey::provesComma))
    shared = point ? DecimalMark::Point : DecimalMark::Comma;
  std::vector<Column> columns(table.columnCount());
  monitor.execution.forEach(table.columnCount(), [&](Index column) {
    columns[column] = ColumnTyper(table, column, surveys[column]).read(wanted[column], decimal, shared);
  });
  return columns;
}

}  // namespace smop
