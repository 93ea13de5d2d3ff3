#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/text.h"

namespace smop {

/// A small table of plain text. Each format escapes the cells, so that no cell can act as markup or a formula.
struct TextTable {
  std::string title;
  Strings header = {};
  std::vector<Strings> rows = {};

  /// Shown in Markdown, LaTeX and the window. CSV keeps the bare cells, for programs.
  struct Mark {
    bool isBold = false;
    std::string suffix = {};
  };
  std::map<std::pair<std::size_t, std::size_t>, Mark> marks = {};  ///< By row and column.

  Mark markOf(std::size_t row, std::size_t column) const;
  void markBest(std::size_t firstRow, std::size_t column, const std::vector<bool>& best);

  std::string csv() const;
  std::string markdown() const;
  std::string latex() const;
  /// In aligned columns, for a terminal.
  std::string plain() const;

  /// In the format that the ending names: .md, .tex, or else CSV.
  void save(const std::string& path) const;
  void saveInAllFormats(const std::string& pathWithoutEnding) const;
};

/// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csvCell(std::string_view text);
std::string csvLine(const Strings& cells);

/// A user's name made fit for a file name.
std::string fileNamePart(std::string_view name);

}  // namespace smop
