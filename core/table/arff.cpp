#include "core/table/arff.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/random.h"

namespace smop {
namespace {

/// The words, quoted texts and signs of one line, up to a comment.
class ArffLine {
 public:
  ArffLine(std::string_view text, Index number, const std::string& file) : rest_(text), number_(number), file_(file) {}

  [[noreturn]] void fail(const std::string& cause) const { refuse(file_, number_, cause); }
  Index number() const { return number_; }

  bool isAtEnd() {
    rest_ = trimmed(rest_);
    return rest_.empty() || rest_[0] == '%';
  }

  bool isAt(char sign) { return !isAtEnd() && rest_[0] == sign; }

  bool takeIf(char sign) {
    if (!isAt(sign)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Unquoted, it ends at any of `ends`.
  std::string value(std::string_view ends) {
    if (isAtEnd()) return {};
    if (rest_[0] == '\'' || rest_[0] == '"') return quoted();
    std::size_t end = std::min(rest_.find_first_of(ends), rest_.size());
    end = std::min(end, rest_.substr(0, end).find(" %"));
    const std::string_view text = trimmed(rest_.substr(0, end));
    rest_.remove_prefix(end);
    return std::string(text);
  }

  std::string word() { return value(" \t,{}"); }
  bool listHasCommas() const { return rest_.substr(0, rest_.find('}')).find(',') != std::string_view::npos; }
  bool hasCommas() const { return rest_.find(',') != std::string_view::npos; }

 private:
  std::string quoted() {
    std::string text;
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != rest_[0]; ++at) {
      const bool isEscape = rest_[at] == '\\' && at + 1 < rest_.size();
      const char c = rest_[isEscape ? ++at : at];
      const std::size_t control = isEscape ? std::string_view("ntr").find(c) : std::string_view::npos;
      text += control == std::string_view::npos ? c : "\n\t\n"[control];
    }
    if (at == rest_.size()) fail("a quote is opened and never closed.");
    rest_.remove_prefix(at + 1);
    return std::string(trimmed(text));
  }

  std::string_view rest_;
  Index number_;
  const std::string& file_;
};

class ArffReader {
 public:
  ArffReader(std::string_view text, const std::string& file) : text_(text), table_{Grid(file)} {}

  Table read(const Monitor& monitor) {
    const std::string& file = table_.grid.file();
    Index number = 0;
    for (std::size_t at = 0; at < text_.size();) {
      if (number % 1024 == 0)
        monitor.report("Splitting cells", static_cast<double>(at) / static_cast<double>(text_.size()));
      const std::size_t end = std::min(text_.find('\n', at), text_.size());
      ArffLine line(text_.substr(at, end - at), ++number, file);
      at = end + 1;
      if (!line.isAtEnd()) isInData_ ? readRow(line) : readDeclaration(line);
    }
    if (table_.grid.rowCount() == 0)
      refuse(file, isInData_ ? "there is no row after @data." : "there is no @data line.");
    if (hasWeights_) {
      table_.names.emplace_back("row weight");
      table_.declarations.push_back({.isIgnored = true, .isWeight = true});
    }
    table_.hasHeader = true;
    table_.hasPointsOnly = true;
    table_.rows = indices(table_.grid.rowCount());
    makeNamesDistinct(table_.names);
    return std::move(table_);
  }

 private:
  struct Attribute {
    std::string omitted = "0";  ///< What a sparse row means by leaving it out.
    std::set<std::string, std::less<>> allowed = {};
  };

  void readDeclaration(ArffLine& line) {
    const std::string keyword = lowerCase(line.word());
    if (!keyword.starts_with('@')) line.fail("a line before @data must begin with @relation or @attribute.");
    if (keyword == "@attribute") readAttribute(line);
    if (keyword == "@data" && attributes_.empty()) line.fail("no @attribute comes before @data.");
    isInData_ = keyword == "@data";
  }

  void readAttribute(ArffLine& line) {
    if (table_.columnCount() >= limits::kColumns)
      line.fail("there are more than the limit of " + countText(limits::kColumns) + " columns.");
    table_.names.push_back(line.word());
    Attribute& attribute = attributes_.emplace_back();
    Declaration& declaration = table_.declarations.emplace_back();
    if (line.takeIf('{')) {
      declaration.isCategory = true;
      // Weka parts values by spaces too. OpenML's files have unquoted spaces within values, between commas.
      const std::string_view ends = line.listHasCommas() ? ",}" : " \t}";
      attribute.allowed.insert(attribute.omitted = line.value(ends));
      while (!line.takeIf('}')) {
        if (line.isAtEnd()) line.fail("the list of values is not closed with }.");
        line.takeIf(',');
        attribute.allowed.insert(line.value(ends));
      }
      return;
    }
    const std::string type = lowerCase(line.value(" \t["));
    declaration.isDate = type == "date";
    if (type == "date" || type == "string") {
      attribute.omitted = "?";
    } else if (type != "numeric" && type != "real" && type != "integer") {
      line.fail("the type " + inQuotes(type) + " is none of numeric, real, integer, string, date and {a, b}.");
    }
  }

  void readRow(ArffLine& line) {
    column_ = 0;
    line.takeIf('{') ? readSparse(line) : readDense(line);
    line.takeIf(',');
    std::string weight = "1";
    if (line.takeIf('{')) {
      hasWeights_ = true;
      weight = line.value("}");
    } else if (!line.isAtEnd()) {
      line.fail("the row has more than the " + countText(table_.columnCount(), "value") + " that are declared.");
    }
    table_.grid.addCell(weight, line.number());
    table_.grid.endRow(line.number());
  }

  void readDense(ArffLine& line) {
    const std::string_view ends = line.hasCommas() ? "," : " \t";
    while (column_ < table_.columnCount()) {
      const bool followsComma = column_ > 0 && line.takeIf(',');
      if (line.isAtEnd() && !followsComma) {
        line.fail("the row has " + countText(column_, "value") + " where " + countText(table_.columnCount()) +
                  " are declared.");
      }
      addValue(line.value(ends), line);
    }
  }

  void readSparse(ArffLine& line) {
    constexpr Index kCellsPerByte = 50;
    if (table_.grid.rowCount() * table_.columnCount() >
        limits::kBytesExemptFromRatio / 4 + kCellsPerByte * std::ssize(text_))
      line.fail("the rows are too sparse to hold as a table. Save them in LIBSVM's format.");
    const auto fillUpTo = [&](Index end) {
      for (; column_ < end; ++column_) table_.grid.addCell(attributes_[column_].omitted, line.number());
    };
    while (!line.takeIf('}')) {
      if (line.isAtEnd()) line.fail("the sparse row is not closed with }.");
      const std::string index = line.word();
      const double position = parseNumber(index).value_or(-1);
      if (position < static_cast<double>(column_) || position >= static_cast<double>(table_.columnCount()) ||
          position != std::floor(position)) {
        line.fail("the index " + inQuotes(index) + " is out of order, or not from 0 to " +
                  countText(table_.columnCount() - 1) + ".");
      }
      fillUpTo(static_cast<Index>(position));
      addValue(line.value(",}"), line);
      line.takeIf(',');
    }
    fillUpTo(table_.columnCount());
  }

  void addValue(const std::string& value, const ArffLine& line) {
    const auto& allowed = attributes_[column_].allowed;
    const bool isAbsent = value.empty() || value == "?";
    if (std::string& fault = table_.declarations[column_].fault;
        !isAbsent && !allowed.empty() && fault.empty() && !allowed.contains(value)) {
      fault = table_.grid.file() + ", line " + std::to_string(line.number()) + ": " + inQuotes(value) +
              " is not among the values declared for " + inQuotes(table_.names[column_]) +
              ". Mend it, or take the values as they come (--categorical).";
    }
    table_.grid.addCell(isAbsent ? "?" : value, line.number());
    ++column_;
  }

  std::string_view text_;
  Table table_;
  std::vector<Attribute> attributes_;
  Index column_ = 0;
  bool isInData_ = false;
  bool hasWeights_ = false;
};

}  // namespace

bool looksLikeArff(std::string_view text) {
  for (text = trimmed(text); text.starts_with('%');)
    text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  const std::string keyword = lowerCase(text.substr(0, std::min<std::size_t>(text.find_first_of(" \t\n"), 11)));
  return keyword == "@relation" || keyword == "@attribute";
}

Table parseArff(std::string_view text, const std::string& file, const Monitor& monitor) {
  return ArffReader(text, file).read(monitor);
}

}  // namespace smop
