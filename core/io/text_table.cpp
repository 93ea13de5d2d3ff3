#include "core/io/text_table.h"

#include <algorithm>
#include <array>

#include "core/io/atomic_file.h"
#include "core/io/latex_text.h"

namespace smop {
namespace {

std::string markdownCell(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>|&$~#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c == '\n' || c == '\r' ? ' ' : c;
  }
  return escaped;
}

std::string joinEscaped(Strings cells, std::string (*escape)(std::string_view), std::string_view separator) {
  for (std::string& cell : cells) cell = escape(cell);
  return join(cells, separator);
}

std::string markedRow(const TextTable& table, std::size_t row, std::string (*escape)(std::string_view),
                      const char* bold, const char* endOfBold, std::string_view separator) {
  Strings cells;
  for (const std::string& cell : table.rows[row]) {
    const TextTable::Mark mark = table.markOf(row, cells.size());
    cells.push_back((mark.isBold ? bold : "") + escape(cell + mark.suffix) + (mark.isBold ? endOfBold : ""));
  }
  return join(cells, separator);
}

std::ptrdiff_t characterCount(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80U; });
}

}  // namespace

std::string csvCell(std::string_view text) {
  const bool couldRun =
      !trimmed(text).empty() && std::string_view("=+-@").find(trimmed(text).front()) != std::string_view::npos;
  std::string cell = (couldRun && !parseNumber(text) ? "'" : "") + std::string(text);
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  return '"' + replaceAll(cell, "\"", "\"\"") + '"';
}

std::string csvLine(const Strings& cells) { return joinEscaped(cells, csvCell, ",") + "\n"; }

std::string fileNamePart(std::string_view name) {
  std::string part(name.substr(0, 80));
  std::ranges::replace_if(
      part, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '-' && c != '.'); }, '_');
  return part;
}

TextTable::Mark TextTable::markOf(std::size_t row, std::size_t column) const {
  const auto found = marks.find({row, column});
  return found == marks.end() ? Mark() : found->second;
}

void TextTable::markBest(std::size_t firstRow, std::size_t column, const std::vector<bool>& best) {
  for (std::size_t k = 0; k < best.size(); ++k) {
    if (best[k]) marks[{firstRow + k, column}].isBold = true;
  }
}

std::string TextTable::csv() const {
  std::string text = csvLine(header);
  for (const Strings& row : rows) text += csvLine(row);
  return text;
}

std::string TextTable::markdown() const {
  const auto line = [](const Strings& cells) { return "| " + joinEscaped(cells, markdownCell, " | ") + " |\n"; };
  std::string text = markdownCell(title) + "\n\n" + line(header) + line(Strings(header.size(), "---"));
  for (std::size_t row = 0; row < rows.size(); ++row)
    text += "| " + markedRow(*this, row, markdownCell, "**", "**", " | ") + " |\n";
  return text;
}

std::string TextTable::latex() const {
  const auto line = [](const Strings& cells) { return joinEscaped(cells, latexText, " & ") + " \\\\\n"; };
  std::string text = "% " + latexText(title) + "\n\\begin{tabular}{" + std::string(header.size(), 'l') +
                     "}\n\\hline\n" + line(header) + "\\hline\n";
  for (std::size_t row = 0; row < rows.size(); ++row)
    text += markedRow(*this, row, latexText, "\\textbf{", "}", " & ") + " \\\\\n";
  return text + "\\hline\n\\end{tabular}\n";
}

std::string TextTable::plain() const {
  std::vector<Strings> lines = rows;
  lines.insert(lines.begin(), header);
  std::vector<std::ptrdiff_t> widths(header.size(), 0);
  for (Strings& line : lines) {
    for (std::size_t c = 0; c < line.size(); ++c) {
      std::ranges::replace_if(line[c], [](unsigned char byte) { return byte < ' '; }, ' ');
      widths[c] = std::max(widths[c], characterCount(line[c]));
    }
  }
  std::string text;
  for (Strings& line : lines) {
    for (std::size_t c = 0; c + 1 < line.size(); ++c) line[c].append(widths[c] - characterCount(line[c]), ' ');
    text += join(line, "  ") + "\n";
  }
  return text;
}

void TextTable::save(const std::string& path) const {
  if (lowerCase(path).ends_with(".md")) {
    writeFile(path, markdown());
  } else {
    writeFile(path, lowerCase(path).ends_with(".tex") ? latex() : csv());
  }
}

void TextTable::saveInAllFormats(const std::string& pathWithoutEnding) const {
  for (const char* ending : {".csv", ".md", ".tex"}) save(pathWithoutEnding + ending);
}

}  // namespace smop
