#include "core/table/table.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "core/base/memory.h"
#include "core/table/cell_values.h"
#include "core/table/orange_header.h"

namespace smop {
namespace {

constexpr Index kMostRowsAboveData = 60;
constexpr Index kSampleRows = 1000;

/// What the body of a table looks like, by which the rows above it are told apart.
class Layout {
 public:
  Layout(const Grid& grid, const std::vector<Index>& rows, bool isSheet) : grid_(grid) {
    const Index count = std::min(std::ssize(rows), kSampleRows);
    sample_.assign(rows.begin() + std::min(count / 2, kMostRowsAboveData), rows.begin() + count);
    std::map<Index, Index> rowsOfWidth;
    for (const Index row : rows) ++rowsOfWidth[grid.width(row)];
    Index most = 0;
    for (const auto& [candidate, found] : rowsOfWidth) {
      if (isSheet || found >= most) width_ = candidate;
      most = std::max(most, found);
    }
    for (Index column = 0; column < width_; ++column) {
      Index numbers = 0;
      Index others = 0;
      for (const Index row : sample_) {
        const std::string_view cell = grid.cell(row, column);
        if (!isMissingNumber(cell)) ++(isNumberWithEitherMark(cell) ? numbers : others);
      }
      if (numbers + others > 0) (numbers > others ? numberColumns_ : textColumns_).push_back(column);
    }
  }

  Index width() const { return width_; }

  std::set<std::string_view> distinctCells(Index row) const {
    std::set<std::string_view> cells;
    for (Index column = 0; column < grid_.width(row); ++column) cells.insert(grid_.cell(row, column));
    cells.erase("");
    return cells;
  }

  bool isMostlyFilled(Index row) const {
    Index filled = 0;
    for (Index column = 0; column < grid_.width(row); ++column) filled += grid_.cell(row, column).empty() ? 0 : 1;
    return 2 * filled > std::ssize(numberColumns_) + std::ssize(textColumns_);
  }

  Index numbersIn(Index row) const {
    return std::ranges::count_if(numberColumns_,
                                 [&](Index column) { return isNumberWithEitherMark(grid_.cell(row, column)); });
  }

  Index wordsAmongNumbers(Index row) const {
    return std::ranges::count_if(numberColumns_,
                                 [&](Index column) { return !isMissingNumber(grid_.cell(row, column)); }) -
           numbersIn(row);
  }

  bool looksLikeData(Index row) const {
    if (!isMostlyFilled(row)) return false;
    if (numberColumns_.empty() || numbersIn(row) > wordsAmongNumbers(row)) return true;
    // All its numbers may be missing.
    return wordsAmongNumbers(row) == 0 &&
           std::ranges::any_of(textColumns_, [&](Index column) { return recurs(row, column); });
  }

  bool recurs(Index row, Index column) const {
    return std::ranges::any_of(
        sample_, [&](Index other) { return other != row && grid_.cell(other, column) == grid_.cell(row, column); });
  }

  /// pandas writes its index first, with nothing above it. The other names are words, or count the columns from 0.
  bool standsAboveIndex(Index row) const {
    if (width_ < 2 || grid_.width(row) != width_ || !grid_.cell(row, 0).empty()) return false;
    for (Index column = 1; column < width_; ++column) {
      const std::string_view name = grid_.cell(row, column);
      const bool isWord =
          std::ranges::count(numberColumns_, column) > 0 && !isMissingNumber(name) && !isNumberWithEitherMark(name);
      if (!isWord && name != std::to_string(column - 1)) return false;
    }
    std::set<std::string_view> labels{""};
    return std::ranges::all_of(sample_,
                               [&](Index other) { return other == row || labels.insert(grid_.cell(other, 0)).second; });
  }

  /// As "date" does in a header whose other names are numbers.
  bool standsAboveDates(Index row) const {
    const auto isDate = [this](Index other) {
      const std::string_view cell = grid_.cell(other, 0);
      return std::ranges::count_if(cell, [](char c) { return c >= '0' && c <= '9'; }) >= 6 &&
             cell.find_first_of("-/.") != std::string_view::npos;
    };
    const std::string_view first = grid_.cell(row, 0);
    return !isMissingNumber(first) && first.find_first_of("0123456789") == std::string_view::npos &&
           std::ranges::count(textColumns_, 0) > 0 && std::ranges::all_of(sample_, isDate);
  }

  /// For a first row that could be data: its words are in no other row, or its numbers count the columns.
  bool looksLikeNames(Index row) const {
    if (grid_.rowCount() == 1) return numberColumns_.empty();
    bool isNumbered = width_ >= 3 && !recurs(row, width_ - 1);  // As pandas does by default.
    for (Index column = 0; column < width_; ++column)
      isNumbered = isNumbered && grid_.cell(row, column) == std::to_string(column);
    if (isNumbered || standsAboveDates(row)) return true;
    Index counting = 0;
    const double first = numberColumns_.empty() ? 0 : parseNumber(grid_.cell(row, numberColumns_[0])).value_or(-1);
    for (const Index column : numberColumns_) {
      if (first >= 0 && grid_.cell(row, column) == exactText(first + static_cast<double>(counting))) ++counting;
    }
    if (counting >= 3 && counting + wordsAmongNumbers(row) == std::ssize(numberColumns_) &&
        (counting >= 6 || wordsAmongNumbers(row) > 0)) {
      return true;
    }
    bool foundNewWord = false;
    for (const Index column : textColumns_) {
      std::set<std::string_view> below;
      for (const Index other : sample_) below.insert(grid_.cell(other, column));
      if (below.contains(grid_.cell(row, column))) return false;
      foundNewWord = foundNewWord || numberColumns_.empty() || 4 * below.size() <= sample_.size();
    }
    return foundNewWord;
  }

 private:
  const Grid& grid_;
  std::vector<Index> sample_;
  Index width_ = 0;
  std::vector<Index> numberColumns_;
  std::vector<Index> textColumns_;
};

struct Top {
  std::optional<Index> header;  ///< Positions in the list of rows.
  Index firstData = 0;
};

std::optional<Index> rowWithNames(const Layout& layout, std::span<const Index> rows, const Strings& names) {
  for (Index k = 0; k < std::ssize(rows) && !names.empty(); ++k) {
    std::set<std::string> cells;
    for (const std::string_view cell : layout.distinctCells(rows[k])) cells.insert(lowerCase(cell));
    if (2 * std::ranges::count_if(names, [&](const std::string& name) { return cells.contains(lowerCase(name)); }) >
        std::ssize(names))
      return k;
  }
  return std::nullopt;
}

Top findTop(const Grid& grid, const Layout& layout, std::span<const Index> rows, HeaderRow rule,
            const Strings& expectedNames) {
  const auto firstWhere = [&](auto test) {
    return (std::ranges::find_if(rows, test) - rows.begin()) % std::ssize(rows);
  };
  if (rule == HeaderRow::No)
    return {std::nullopt, firstWhere([&](Index row) { return grid.width(row) > 1 || layout.width() == 1; })};
  const Index data = firstWhere([&](Index row) { return layout.looksLikeData(row); });
  std::optional<Index> header = rowWithNames(layout, rows, expectedNames);
  if (!header && rows.size() > 1 && layout.standsAboveIndex(rows[0]) && data <= 1) header = 0;
  if (!header && data > 0) {
    const auto above = rows.first(data);
    const auto fullest = std::ranges::max_element(above, {}, [&](Index row) {
      return std::pair(grid.width(row) == layout.width(), layout.distinctCells(row).size());
    });
    if (layout.isMostlyFilled(*fullest) && layout.wordsAmongNumbers(*fullest) > 0) header = fullest - above.begin();
  }
  if (!header && (rule == HeaderRow::Yes || layout.looksLikeNames(rows[data]))) header = data;
  if (!header) {
    if (layout.wordsAmongNumbers(rows[data]) > 0) {
      refuse(grid.file(), grid.line(rows[data]),
             "this row has words where later rows have numbers. Say whether it is a header (--header yes or no), or "
             "mend it.");
    }
    // Without a header, only a row with no number in it can be a title.
    return {std::nullopt, std::min(data, firstWhere([&](Index row) {
                                     return layout.numbersIn(row) > 0 && grid.width(row) == layout.width();
                                   }))};
  }
  // Units, types or questions may follow the names. Once one such row has, a nearly blank one belongs to them too.
  Index next = *header + 1;
  while (next < data && layout.numbersIn(rows[next]) == 0 &&
         (layout.wordsAmongNumbers(rows[next]) > 0 || (next > *header + 1 && !layout.isMostlyFilled(rows[next]))))
    ++next;
  return {header, next};
}

Index usedWidth(const Grid& grid, Index row) {
  Index width = grid.width(row);
  while (grid.entry(row, width - 1) == 0) --width;
  return width;
}

void checkWidths(const Table& table, Index width) {
  for (const Index row : table.rows) {
    if (table.grid.width(row) < width || usedWidth(table.grid, row) > width) {
      refuse(table.grid.file(), table.grid.line(row),
             "the row has " + countText(table.grid.width(row), "cell") + " where the table has " + countText(width) +
                 ". Mend the row, or name the separator (--separator).");
    }
  }
}

void setColumns(Table& table, std::optional<Index> headerRow, Index commonWidth) {
  const Grid& grid = table.grid;
  Index end = 0;
  Index begin = commonWidth;
  for (const Index row : table.rows) {
    if (table.isSheet || grid.width(row) == commonWidth) end = std::max(end, usedWidth(grid, row));
    Index first = 0;
    while (grid.entry(row, first) == 0) ++first;
    begin = std::min(begin, first);
  }
  Strings names;
  for (Index column = 0; headerRow && column < usedWidth(grid, *headerRow); ++column)
    names.emplace_back(grid.cell(*headerRow, column));
  if (headerRow && !table.isSheet && grid.width(*headerRow) < end) {
    // R writes row names with no name above them; anything else shifts the columns.
    std::set<std::string_view> firstCells;
    for (const Index row : table.rows) firstCells.insert(grid.cell(row, 0));
    if (grid.width(*headerRow) + 1 < end || firstCells.size() < table.rows.size()) {
      refuse(grid.file(), grid.line(*headerRow),
             "the header has " + countText(grid.width(*headerRow), "name") + " but the rows have " + countText(end) +
                 " cells. Numbers with a decimal comma need quotes in a comma-separated file.");
    }
    names.insert(names.begin(), "");
  }
  names.resize(std::max(end, std::ssize(names)));
  if (!table.isSheet) checkWidths(table, std::ssize(names));
  table.firstColumn = std::min(begin, std::ranges::find_if_not(names, &std::string::empty) - names.begin());
  table.names.assign(names.begin() + table.firstColumn, names.end());
  makeNamesDistinct(table.names);
}

/// Where notes begin that an empty row sets off from the data, or else the end.
Index footerStart(const Grid& grid, const Layout& layout, const std::vector<Index>& rows, Index firstData) {
  Index start = std::ssize(rows);
  for (Index k = start - 1; k > firstData && !layout.isMostlyFilled(rows[k]); --k) {
    if (grid.line(rows[k]) > grid.line(rows[k - 1]) + 1 &&
        !isNumberWithEitherMark(*layout.distinctCells(rows[k]).rbegin()))
      start = k;
  }
  return start;
}

/// Lines that are about the file: a comment, Excel's separator hint, or the fence of a pasted code block.
bool isRemark(const Grid& grid, Index row) {
  if (usedWidth(grid, row) > 1) return false;
  const std::string_view first = grid.cell(row, 0);
  return first.starts_with("# ") || first.starts_with("sep=") || first.starts_with("```");
}

/// Files that were joined end to end repeat their header.
void skipRepeatedHeaders(Table& table, Index header, Strings& notices) {
  const Grid& grid = table.grid;
  const Index width = usedWidth(grid, header);
  const auto repeats = std::erase_if(table.rows, [&](Index row) {
    Index column = width;
    while (column > 0 && grid.cell(row, column - 1) == grid.cell(header, column - 1)) --column;
    return column == 0;
  });
  if (repeats > 0) notices.push_back("Skipped " + countText(static_cast<Index>(repeats), "repeat") + " of the header.");
}

void skipTotals(Table& table, const Layout& layout, Strings& notices) {
  if (table.rows.size() < 3) return;
  const Index last = table.rows.back();
  const Strings titles{"total", "totals", "grand total", "sum", "average", "mean"};
  for (Index column = 0; column < table.grid.width(last); ++column) {
    if (std::ranges::count(titles, lowerCase(table.grid.cell(last, column))) == 0 || layout.recurs(last, column))
      continue;
    notices.push_back("Skipped line " + std::to_string(table.grid.line(last)) + ", as a row of totals.");
    table.rows.pop_back();
    return;
  }
}

}  // namespace

void makeNamesDistinct(Strings& names) {
  std::map<std::string, int> total;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (names[column].empty()) names[column] = "column " + std::to_string(column + 1);
    ++total[names[column]];
  }
  std::map<std::string, int> seen;
  for (std::string& name : names) {
    if (total[name] == 1) continue;
    const auto numbered = [&] { return name + " (" + std::to_string(seen[name]) + ")"; };
    do {
      ++seen[name];
    } while (total.contains(numbered()));
    name = numbered();
  }
}

Index Table::findColumn(const std::string& name) const {
  const std::string wanted(trimmed(name));
  if (const auto exact = std::ranges::find(names, wanted); exact != names.end()) return exact - names.begin();
  std::vector<Index> alike;
  for (Index column = 0; column < columnCount(); ++column) {
    if (lowerCase(names[column]) == lowerCase(wanted)) alike.push_back(column);
    if (wanted == std::to_string(column + 1)) return column;
  }
  if (alike.size() == 1) return alike.front();
  if (!alike.empty() || std::ranges::count(names, wanted + " (2)") > 0) {
    refuse(grid.file(), "more than one column is called " + inQuotes(wanted) + ". Give its number instead.");
  }
  Strings shown;
  for (Index column = 0; hasHeader && column < std::min<Index>(columnCount(), 30); ++column)
    shown.push_back(inQuotes(names[column]));
  refuse(grid.file(),
         "there is no column " + inQuotes(wanted) + ". Give a number from 1 to " + countText(columnCount()) +
             (hasHeader ? ", or a name such as " + join(shown, ", ") + "." : "; the table has no header."));
}

Table layOutTable(Grid grid, bool isSheet, const ReadOptions& options, const Strings& expectedNames, Strings& notices) {
  Table table{std::move(grid), isSheet};
  std::vector<Index> rows;
  reserveLarge(rows, table.grid.rowCount());
  for (Index row = 0; row < table.grid.rowCount(); ++row) {
    if (table.grid.line(row) > options.skipLines && !isRemark(table.grid, row)) rows.push_back(row);
  }
  if (rows.empty()) refuse(table.grid.file(), "the file is empty.");
  const Layout layout(table.grid, rows, isSheet);
  const auto orange =
      options.header == HeaderRow::No || options.skipLines > 0 || std::ssize(rows) < table.grid.rowCount()
          ? std::nullopt
          : findOrangeHeader(table.grid);
  const Top top =
      orange ? Top{0, orange->rows}
             : findTop(table.grid, layout, std::span(rows).first(std::min(std::ssize(rows), kMostRowsAboveData)),
                       options.header, expectedNames);
  Strings skipped;
  for (Index k = 0; k < top.firstData && !orange; ++k) {
    if (k != top.header) skipped.push_back(std::to_string(table.grid.line(rows[k])));
  }
  if (!skipped.empty()) {
    notices.push_back((skipped.size() > 1 ? "Skipped lines " : "Skipped line ") + join(skipped, ", ") +
                      " above the data, as a title or units.");
  }
  table.hasHeader = top.header.has_value();
  const Index footer = footerStart(table.grid, layout, rows, top.firstData);
  if (footer < std::ssize(rows))
    notices.push_back("Skipped the notes below the data, from line " + std::to_string(table.grid.line(rows[footer])) +
                      ".");
  table.rows.assign(rows.begin() + top.firstData, rows.begin() + footer);
  if (top.header && !std::ranges::all_of(layout.distinctCells(rows[*top.header]), isNumberWithEitherMark))
    skipRepeatedHeaders(table, rows[*top.header], notices);
  skipTotals(table, layout, notices);
  if (table.rows.empty()) refuse(table.grid.file(), "the file has a header but no data rows.");
  setColumns(table, top.header ? std::optional(rows[*top.header]) : std::nullopt, layout.width());
  if (orange && table.firstColumn == 0) table.declarations = orange->declarations;
  if (!orange) readOrangeLetters(table);
  return table;
}

}  // namespace smop
