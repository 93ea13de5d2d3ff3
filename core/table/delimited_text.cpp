#include "core/table/delimited_text.h"

#include <algorithm>
#include <map>

#include "core/table/cell_values.h"

namespace smop {
namespace {

char characterOf(Separator separator) {
  constexpr std::string_view kInEnumOrder = ",,;\t |";
  return kInEnumOrder[static_cast<std::size_t>(separator)];
}

class CellSplitter {
 public:
  CellSplitter(std::string_view text, Separator separator, Grid& grid, std::size_t start = 0, std::ptrdiff_t line = 1)
      : text_(text), separator_(characterOf(separator)), grid_(grid), at_(start), line_(line) {}

  bool atEnd() const { return at_ >= text_.size(); }
  std::size_t position() const { return at_; }
  std::ptrdiff_t line() const { return line_; }

  void readRow() {
    const std::ptrdiff_t firstLine = line_;
    for (bool more = true; more;) {
      skipPadding();
      if (peek() == '"') {
        readQuoted();
      } else {
        const std::size_t begin = at_;
        at_ = endOfCell();
        grid_.addCell(text_.substr(begin, at_ - begin), line_);
      }
      if (separator_ == ' ') skipPadding();
      more = peek() != '\n';
      if (!more || separator_ != ' ') ++at_;
    }
    ++line_;
    grid_.endRow(firstLine);
  }

 private:
  char peek() const { return atEnd() ? '\n' : text_[at_]; }
  bool endsCell(char c) const { return c == separator_ || c == '\n' || (separator_ == ' ' && c == '\t'); }

  std::size_t endOfCell() const {
    std::size_t end = at_;
    while (end < text_.size() && !endsCell(text_[end])) ++end;
    return end;
  }

  void skipPadding() {
    while (peek() == ' ' || (peek() == '\t' && separator_ != '\t')) ++at_;
  }

  void readQuoted() {
    std::string& cell = unquoted_;
    cell.clear();
    const std::ptrdiff_t opened = line_;
    do {
      const std::size_t close = text_.find('"', at_ + 1);
      if (close == std::string_view::npos) refuse(grid_.file(), opened, "a quote is opened and never closed.");
      cell += text_.substr(at_ + 1, close - at_);
      at_ = close + 1;
    } while (peek() == '"');
    cell.pop_back();
    line_ += std::ranges::count(cell, '\n');
    if (separator_ != ' ') skipPadding();
    // A nickname in quotes at the start of a cell is harmless. Across lines it would swallow rows.
    if (!endsCell(peek()) && line_ != opened)
      refuse(grid_.file(), opened, "a quote is opened here, and the next one is in the middle of a cell.");
    while (!endsCell(peek())) cell += text_[at_++];
    grid_.addCell(cell, opened);
  }

  std::string_view text_;
  char separator_;
  Grid& grid_;
  std::string unquoted_;
  std::size_t at_;
  std::ptrdiff_t line_;
};

/// The rows that begin in one part of the text.
struct Share {
  Grid rows;
  std::size_t begin = 0;
  std::size_t end = 0;  ///< Of its last row; 0 if it could not be read.
  std::ptrdiff_t lines = 0;
};

Share splitRows(std::string_view text, Separator separator, const std::string& file, std::size_t begin,
                std::size_t limit, std::ptrdiff_t firstLine) {
  Share share{Grid(file), begin};
  CellSplitter splitter(text, separator, share.rows, begin, firstLine);
  while (splitter.position() < std::min(limit, text.size())) splitter.readRow();
  share.end = splitter.position();
  share.lines = splitter.line() - firstLine;
  return share;
}

double fitOf(std::string_view text, Separator separator) {
  Grid sample;
  try {
    for (CellSplitter splitter(text, separator, sample); !splitter.atEnd() && sample.rowCount() < 200;)
      splitter.readRow();
  } catch (const InputError&) {
    // The real parse reports the fault. A split into too many columns is still the right split.
    if (sample.rowCount() == 0) return text.find(characterOf(separator)) == std::string_view::npos ? 0 : 0.01;
  }
  std::map<std::ptrdiff_t, double> rowsOfWidth;
  double numbers = 0;
  double cells = 0;
  for (std::ptrdiff_t row = 0; row < sample.rowCount(); ++row) {
    if (sample.width(row) > 1) ++rowsOfWidth[sample.width(row)];
    for (std::ptrdiff_t column = 0; column < std::min<std::ptrdiff_t>(sample.width(row), 50); ++column, ++cells) {
      numbers += isNumberWithEitherMark(sample.cell(row, column)) ? 1 : 0;
    }
  }
  double even = 0;
  for (const auto& [width, rows] : rowsOfWidth) even = std::max(even, rows);
  // Cells that read as numbers tell a separator from a decimal comma.
  return even == 0 ? 0 : even / static_cast<double>(sample.rowCount()) + 0.3 * numbers / cells;
}

}  // namespace

Separator detectSeparator(std::string_view text) {
  Separator best = Separator::Comma;
  double bestFit = 0;
  for (const Separator candidate :
       {Separator::Tab, Separator::Semicolon, Separator::Comma, Separator::Bar, Separator::Spaces}) {
    // Spaces also split text, so they have to win clearly.
    const double fit = fitOf(text, candidate) * (candidate == Separator::Spaces ? 0.9 : 1);
    if (fit > bestFit) {
      bestFit = fit;
      best = candidate;
    }
  }
  return best;
}

// Each thread bets that its part begins with a row. Where that line end was within quotes, the part is split again.
Grid parseDelimited(std::string_view text, Separator separator, const std::string& file, const Monitor& monitor) {
  constexpr std::size_t kPartBytes = 2 * limits::kMebibyte;
  constexpr std::ptrdiff_t kPartsAtOnce = 8;
  constexpr double kSpare = 1.05;
  Grid grid(file);
  std::ptrdiff_t lines = 0;
  for (std::size_t done = 0; done < text.size();) {
    monitor.report("Splitting cells", static_cast<double>(done) / static_cast<double>(text.size()));
    const std::size_t first = done;
    const auto limitOf = [first](std::ptrdiff_t part) { return first + (part + 1) * kPartBytes; };
    std::vector<Share> shares(kPartsAtOnce);
    monitor.execution.forEach(kPartsAtOnce, [&](std::ptrdiff_t part) {
      const std::size_t begin = part == 0 ? first : std::min(text.find('\n', limitOf(part - 1) - 1), text.size()) + 1;
      try {
        shares[part] = splitRows(text, separator, file, begin, limitOf(part), 1);
      } catch (const InputError&) {
        shares[part].end = 0;
      }
    });
    for (std::ptrdiff_t part = 0; part < kPartsAtOnce && done < text.size(); ++part) {
      Share& share = shares[part];
      const bool betHolds = share.begin == done && share.end > 0;
      if (!betHolds) share = splitRows(text, separator, file, done, limitOf(part), lines + 1);
      grid.append(share.rows, betHolds ? lines : 0);
      lines += share.lines;
      done = share.end;
    }
    if (first == 0 && done < text.size())
      grid.expectGrowthBy(kSpare * static_cast<double>(text.size()) / static_cast<double>(done));
  }
  return grid;
}

}  // namespace smop
