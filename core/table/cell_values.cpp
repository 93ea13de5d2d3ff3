#include "core/table/cell_values.h"

#include <QRegularExpression>
#include <algorithm>
#include <array>

namespace smop {
namespace {

using namespace std::string_view_literals;

bool isDigit(char c) { return c >= '0' && c <= '9'; }

std::string_view withoutUnit(std::string_view cell) {
  for (const std::string_view sign : {"$"sv, "€"sv, "£"sv, "¥"sv, "%"sv}) {
    if (cell.starts_with(sign)) return trimmed(cell.substr(sign.size()));
    if (cell.ends_with(sign)) return trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  return cell;
}

std::size_t groupSeparatorLength(std::string_view text, DecimalMark mark) {
  for (const std::string_view separator :
       {mark == DecimalMark::Comma ? "."sv : ","sv, " "sv, "'"sv, "’"sv, "\u00A0"sv, "\u202F"sv}) {
    if (text.starts_with(separator)) return separator.size();
  }
  return 0;
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, isDigit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

}  // namespace

bool isErrorValue(std::string_view cell) {
  // Excel translates them, and writes a cell that is too narrow as hashes. The numbered ones are LibreOffice's.
  static const QRegularExpression pattern(
      R"(^(#[¡¿]?[\p{Lu}/0_]{3,14}[!?]|#(N/[AD]|NV|N/B|N\.A\.|Н/Д|GETTING_DATA)|#{4,}|Err:5\d\d)$)");
  return (cell.starts_with('#') || cell.starts_with("Err:")) &&
         pattern.match(QString::fromUtf8(cell.data(), std::ssize(cell))).hasMatch();
}

bool isMissing(std::string_view cell) {
  if (cell.empty()) return true;
  if (isDigit(cell[0])) return false;
  static constexpr std::array kMarks{"?"sv,       "na"sv,    "n/a"sv,   "n.a."sv,   "nan"sv,
                                     "null"sv,    "<na>"sv,  "\\n"sv,   "#n/a"sv,   "#div/0!"sv,
                                     "#value!"sv, "#num!"sv, "#ref!"sv, "#name?"sv, "#null!"sv};
  return (cell.size() <= 7 && std::ranges::find(kMarks, lowerCase(cell)) != kMarks.end()) || isErrorValue(cell);
}

bool isMissingNumber(std::string_view cell) {
  const bool isStatas = cell.size() == 2 && cell[0] == '.' && cell[1] >= 'a' && cell[1] <= 'z';
  return isStatas || isMissing(cell) || cell == "-" || cell == "–" || cell == "." || cell == "None";
}

std::optional<double> cellNumber(std::string_view cell, DecimalMark mark) {
  if (mark != DecimalMark::Comma) {
    if (const auto plain = parseNumber(cell)) return plain;
  }
  if (cell.size() > 80 || std::ranges::none_of(cell, isDigit)) return std::nullopt;
  std::string plain;
  // Accounts write a negative amount in parentheses.
  if (const std::string_view amount = withoutUnit(cell); amount.starts_with('(') && amount.ends_with(')')) {
    plain = "-";
    cell = trimmed(amount.substr(1, amount.size() - 2));
  }
  const auto takeSign = [&] {
    for (const std::string_view sign : {"-"sv, "−"sv, "+"sv}) {
      if (!cell.starts_with(sign)) continue;
      plain += sign == "+" ? '+' : '-';
      cell.remove_prefix(sign.size());
    }
  };
  takeSign();
  cell = withoutUnit(cell);
  takeSign();
  const std::string_view leading = takeDigits(cell);
  plain += leading;
  while (const std::size_t separator = groupSeparatorLength(cell, mark)) {
    cell.remove_prefix(separator);
    const std::string_view group = takeDigits(cell);
    if (leading.empty() || leading.size() > 3 || leading[0] == '0' || group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (mark == DecimalMark::Comma && cell.starts_with(',')) {
    if (cell.size() == 1) return std::nullopt;
    plain += '.';
    cell.remove_prefix(1);
  }
  return parseNumber(plain.append(cell));
}

std::optional<double> boundIn(std::string_view cell, DecimalMark mark) {
  if (cell.ends_with('+')) return cellNumber(trimmed(cell.substr(0, cell.size() - 1)), mark);
  for (const std::string_view sign : {"<="sv, ">="sv, "<"sv, ">"sv, "≤"sv, "≥"sv}) {
    if (cell.starts_with(sign)) return cellNumber(trimmed(cell.substr(sign.size())), mark);
  }
  return std::nullopt;
}

bool isNumberWithEitherMark(std::string_view cell) {
  return cellNumber(cell, DecimalMark::Point) || cellNumber(cell, DecimalMark::Comma);
}

bool looksLikeDateOrTime(std::string_view cell) {
  static const QRegularExpression pattern(
      R"(^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?|\d\d?\.?[ -]\p{L}{3,9}\.?[ -]\d{2,4})"
      R"(|(19|20)\d{6}T\d{4,6}Z?|\d\d\p{L}{3}\d{4})"
      R"(|\p{L}{3,9}\.? \d\d?, \d{4}|\d\d?:\d\d(:\d\d(\.\d+)?)?)([ T].*)?$)");
  return cell.size() < 40 && pattern.match(QString::fromUtf8(cell.data(), std::ssize(cell))).hasMatch();
}

}  // namespace smop
