#include "core/table/xlsx.h"

#include <QDateTime>
#include <QDir>
#include <QRegularExpression>
#include <QUrl>
#include <QXmlStreamReader>
#include <algorithm>
#include <cmath>
#include <set>
#include "core/table/cell_values.h"
#include "core/table/merged_cells.h"

namespace smop {
namespace {

struct Sheet {
  std::string name;
  std::string member;
  bool isVisible = true;
};

struct Relationship {
  QString type;
  std::string member;
};

using Relations = std::map<QString, Relationship>;  // By id.

std::string partOfType(const Relations& relations, QStringView type, const char* usual) {
  for (const auto& [id, relation] : relations) {
    if (relation.type.endsWith(type)) return relation.member;
  }
  return usual;
}

bool isTrue(const QString& value) { return value == "1" || value.compare(u"true", Qt::CaseInsensitive) == 0; }

/// A workbook writes what XML cannot hold as _x000A_.
std::string unescaped(const QString& text) {
  static const QRegularExpression escape("_x([[:xdigit:]]{4})_");
  QString plain;
  qsizetype copied = 0;
  for (auto matches = text.contains(u"_x") ? escape.globalMatch(text) : QRegularExpressionMatchIterator();
       matches.hasNext();) {
    const QRegularExpressionMatch match = matches.next();
    plain += text.mid(copied, match.capturedStart() - copied) + QChar(match.captured(1).toUShort(nullptr, 16));
    copied = match.capturedEnd();
  }
  plain += text.mid(copied);
  return plain.remove(u'\r').remove(u'\0').normalized(QString::NormalizationForm_C).toStdString();
}

/// The ranges are those of the standard, with its East Asian and Thai formats.
bool isBuiltInDateFormat(int id) {
  constexpr std::array<std::pair<int, int>, 5> kRanges{{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}}};
  return std::ranges::any_of(kRanges, [id](const auto& range) { return range.first <= id && id <= range.second; });
}

bool isDateFormat(QString code) {
  // Quoted text, colours and currencies, and a letter that is escaped, repeated or only gives a width.
  static const QRegularExpression literals(R"("[^"]*"|\[[^\]]*\]|[\\_*].)");
  static const QRegularExpression dateLetters("[dmyh]", QRegularExpression::CaseInsensitiveOption);
  // A unit such as km is not always quoted, but no date has a place for digits.
  static const QRegularExpression digits(R"(#|\?|(?<![sS]\.|0)0|general|standard)",
                                         QRegularExpression::CaseInsensitiveOption);
  code.remove(literals);
  return code.contains(dateLetters) && !code.contains(digits);
}

std::string columnLetters(std::ptrdiff_t column) {
  return (column < 26 ? "" : columnLetters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

/// What a sheet holds beside its values.
struct SheetLayout {
  std::vector<CellRange> merged;
  std::set<std::ptrdiff_t> hiddenLines;
  std::map<std::ptrdiff_t, std::ptrdiff_t> hiddenColumns;  ///< From the first to the last, counted from 1.

  /// Those with values, which someone who looks at the sheet does not see.
  void describeHidden(const Grid& grid, Strings& notices) const {
    std::ptrdiff_t rows = 0;
    std::set<std::ptrdiff_t> columns;
    for (std::ptrdiff_t row = 0; row < grid.rowCount(); ++row) {
      rows += hiddenLines.contains(grid.line(row)) ? 1 : 0;
      for (std::ptrdiff_t column = 0; column < grid.width(row) && !hiddenColumns.empty(); ++column) {
        const auto after = hiddenColumns.upper_bound(column + 1);
        if (after != hiddenColumns.begin() && std::prev(after)->second > column && grid.entry(row, column) != 0)
          columns.insert(column);
      }
    }
    if (rows > 0)
      notices.push_back("The sheet has " + countText(rows, "hidden row") +
                        ", as after filtering. Such rows are read like the others; --where leaves rows out.");
    if (columns.empty()) return;
    notices.push_back("The sheet has " + countText(std::ssize(columns), "hidden column") + ", from column " +
                      columnLetters(*columns.begin()) +
                      ". Such columns are read like the others; --drop leaves one out.");
  }
};

class WorkbookReader {
 public:
  WorkbookReader(const std::map<std::string, std::string>& members, const std::string& file, const Monitor& monitor)
      : members_(members), file_(file), monitor_(monitor) {
    const std::string book = partOfType(relationsOf(""), u"/officeDocument", "xl/workbook.xml");
    if (!members.contains(book))
      refuse(file, "this zip file is not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
    const Relations relations = relationsOf(book);
    forEachElement(partOfType(relations, u"/sharedStrings", "xl/sharedstrings.xml"), [this](QXmlStreamReader& xml) {
      if (xml.name() == u"si") sharedStrings_.push_back(readText(xml));
    });
    readDateStyles(partOfType(relations, u"/styles", "xl/styles.xml"));
    forEachElement(book, [&](QXmlStreamReader& xml) {
      if (xml.name() == u"workbookPr") countsFrom1904_ = isTrue(attribute(xml, u"date1904"));
      const auto relation = relations.find(attribute(xml, u"id"));
      if (xml.name() != u"sheet" || relation == relations.end() || !members_.contains(relation->second.member)) return;
      sheets_.push_back(
          {unescaped(attribute(xml, u"name")), relation->second.member, !attribute(xml, u"state").endsWith(u"idden")});
    });
  }

  const std::vector<Sheet>& sheets() const { return sheets_; }

  Grid read(const Sheet& sheet, Strings& notices) {
    Grid grid(file_);
    std::ptrdiff_t line = 0;
    std::ptrdiff_t column = 0;
    std::int64_t padding = 0;
    SheetLayout layout;
    forEachElement(sheet.member, [&](QXmlStreamReader& xml) {
      if (xml.name() == u"row") {
        grid.endRow(line);
        line = std::max<std::ptrdiff_t>(line + 1, attribute(xml, u"r").toInt());
        column = 0;
        if (isTrue(attribute(xml, u"hidden"))) layout.hiddenLines.insert(line);
      } else if (xml.name() == u"c") {
        const auto reference = columnOf(attribute(xml, u"r"));
        const std::ptrdiff_t position = reference.value_or(column);
        if (position < column) refuse(file_, line, "the cells of this row are out of order.");
        const std::string value = readCell(xml, line);
        if (value.empty() && reference) return;
        padding += position - column;
        if (padding > limits::kBytesExemptFromRatio / 4 + 10 * std::ssize(members_.at(sheet.member))) {
          refuse(file_, line, "the sheet is nearly all empty cells. Save the table alone.");
        }
        for (; column <= position; ++column) grid.addCell(column == position ? value : "", line);
      } else {
        readLayout(xml, layout);
      }
    });
    grid.endRow(line);
    layout.describeHidden(grid, notices);
    if (formulasWithoutValues_ > 0) {
      notices.push_back(
          "The sheet has " + countText(formulasWithoutValues_, "formula") +
          " with no stored value, read as missing. Saving it in a spreadsheet program stores the values.");
    }
    if (!layout.merged.empty()) grid = withMergedCellsFilled(grid, std::move(layout.merged));
    return grid;
  }

 private:
  static void readLayout(const QXmlStreamReader& xml, SheetLayout& layout) {
    static const QRegularExpression kRange(R"(^\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)$)");
    if (xml.name() == u"col" && isTrue(attribute(xml, u"hidden")))
      layout.hiddenColumns[attribute(xml, u"min").toInt()] = attribute(xml, u"max").toInt();
    if (xml.name() != u"mergeCell") return;
    const QRegularExpressionMatch ends = kRange.match(attribute(xml, u"ref"));
    const CellRange range{ends.captured(2).toInt(), ends.captured(4).toInt(), columnOf(ends.captured(1)).value_or(0),
                          columnOf(ends.captured(3)).value_or(0)};
    if (ends.hasMatch() && range.top <= range.bottom && range.left <= range.right) layout.merged.push_back(range);
  }

  template <typename Visit>
  void forEachElement(const std::string& member, Visit visit) const {
    const auto found = members_.find(member);
    if (found == members_.end()) return;
    QXmlStreamReader xml(QByteArray::fromRawData(found->second.data(), std::ssize(found->second)));
    for (std::size_t tokens = 0; !xml.atEnd(); ++tokens) {
      if (tokens % 4096 == 0) {
        monitor_.report("Reading the workbook",
                        static_cast<double>(xml.characterOffset()) / static_cast<double>(found->second.size() + 1));
      }
      const auto token = xml.readNext();
      if (token == QXmlStreamReader::DTD) xml.raiseError("a workbook has no document type");
      if (token == QXmlStreamReader::StartElement) visit(xml);
    }
    if (xml.hasError())
      refuse(file_, "the workbook is damaged (" + member + ": " + xml.errorString().toStdString() + ").");
  }

  /// Of a part, or of the whole package for an empty name.
  Relations relationsOf(const std::string& part) const {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    Relations relations;
    forEachElement(folder + "_rels/" + part.substr(folder.size()) + ".rels", [&](QXmlStreamReader& xml) {
      const QString target = attribute(xml, u"Target").replace(u'\\', u'/');
      if (target.isEmpty()) return;
      const QString path =
          QDir::cleanPath(target.startsWith(u'/') ? target.mid(1) : QString::fromStdString(folder) + target);
      std::string member = lowerCase(path.toStdString());
      if (!members_.contains(member)) member = lowerCase(QUrl::fromPercentEncoding(path.toUtf8()).toStdString());
      relations[attribute(xml, u"Id")] = {attribute(xml, u"Type"), member};
    });
    return relations;
  }

  static QString attribute(const QXmlStreamReader& xml, QStringView name) {
    for (const QXmlStreamAttribute& candidate : xml.attributes()) {
      if (candidate.name() == name) return candidate.value().toString();
    }
    return {};
  }

  /// The value or text runs inside the current element, without formulas and phonetic guides.
  std::string readText(QXmlStreamReader& xml) {
    QString text;
    bool hasFormula = false;
    for (int depth = 1; depth > 0 && !xml.atEnd();) {
      xml.readNext();
      if (xml.isEndElement()) --depth;
      if (!xml.isStartElement()) continue;
      hasFormula = hasFormula || xml.name() == u"f";
      if (xml.name() == u"t" || xml.name() == u"v") {
        text += xml.readElementText();
      } else if (xml.name() == u"rPh") {
        xml.skipCurrentElement();
      } else {
        ++depth;
      }
    }
    if (hasFormula && text.isEmpty()) ++formulasWithoutValues_;
    return unescaped(text);
  }

  static std::optional<std::ptrdiff_t> columnOf(const QString& reference) {
    std::ptrdiff_t number = 0;
    for (const QChar c : reference.left(4)) {
      if (c >= 'A' && c <= 'Z') number = 26 * number + (c.unicode() - 'A' + 1);
    }
    return number > 0 ? std::optional(number - 1) : std::nullopt;
  }

  std::string readCell(QXmlStreamReader& xml, std::ptrdiff_t line) {
    const QString type = attribute(xml, u"t");
    const bool isDate = dateStyles_.contains(attribute(xml, u"s").toInt());
    std::string value = readText(xml);
    const double number = parseNumber(value).value_or(-1);
    if (value.empty()) return value;
    if (type == "s") {
      if (number < 0 || number >= static_cast<double>(sharedStrings_.size()))
        refuse(file_, line, "a cell refers to text that the workbook lacks.");
      return sharedStrings_[static_cast<std::size_t>(number)];
    }
    if (type == "b") return isTrue(QString::fromStdString(value).trimmed()) ? "TRUE" : "FALSE";
    if (type == "e") return isErrorValue(value) ? value : "#VALUE!";
    if (isDate && (type.isEmpty() || type == "n") && number >= 0 && number < 3e6) {
      // From 1900 the count includes a 29 February that never was.
      constexpr double kFirstOfMarch = 61;
      const QDate dayZero = countsFrom1904_ ? QDate(1904, 1, 1) : QDate(1899, 12, number < kFirstOfMarch ? 31 : 30);
      const QDateTime epoch(dayZero, QTime(0, 0), Qt::UTC);
      return epoch.addSecs(std::llround(number * 86400))
          .toString("yyyy-MM-dd HH:mm:ss")
          .remove(" 00:00:00")
          .toStdString();
    }
    return value;
  }

  void readDateStyles(const std::string& member) {
    std::map<int, bool> ownFormats;
    int style = -1;  // The cells' styles follow the named ones.
    forEachElement(member, [&](QXmlStreamReader& xml) {
      const int format = attribute(xml, u"numFmtId").toInt();
      if (xml.name() == u"numFmt" && style < 0) ownFormats[format] = isDateFormat(attribute(xml, u"formatCode"));
      if (xml.name() == u"cellXfs") style = 0;
      if (xml.name() != u"xf" || style < 0) return;
      if (ownFormats.contains(format) ? ownFormats[format] : isBuiltInDateFormat(format)) dateStyles_.insert(style);
      ++style;
    });
  }

  const std::map<std::string, std::string>& members_;
  const std::string& file_;
  const Monitor& monitor_;
  Strings sharedStrings_;
  std::set<int> dateStyles_;
  std::vector<Sheet> sheets_;
  bool countsFrom1904_ = false;
  std::int64_t formulasWithoutValues_ = 0;
};

}  // namespace

Grid parseWorkbook(const std::map<std::string, std::string>& members, const std::string& sheet, const std::string& file,
                   const Monitor& monitor, Strings& notices) {
  WorkbookReader workbook(members, file, monitor);
  const std::vector<Sheet>& sheets = workbook.sheets();
  if (sheets.empty()) refuse(file, "the workbook has no sheet.");
  Strings names;
  for (const Sheet& candidate : sheets) names.push_back(inQuotes(candidate.name));
  if (sheet.empty()) {
    const auto largest = std::ranges::max_element(
        sheets, {}, [&](const Sheet& s) { return std::pair(s.isVisible, members.at(s.member).size()); });
    if (sheets.size() > 1) {
      notices.push_back("Read the largest visible sheet, " + inQuotes(largest->name) + ", of " + join(names, ", ") +
                        " (--sheet names another).");
    }
    return workbook.read(*largest, notices);
  }
  if (const auto named = std::ranges::find(sheets, sheet, &Sheet::name); named != sheets.end())
    return workbook.read(*named, notices);
  for (std::size_t k = 0; k < sheets.size(); ++k) {
    if (sheet == std::to_string(k + 1)) return workbook.read(sheets[k], notices);
  }
  refuse(file, "there is no sheet " + inQuotes(sheet) + ". The sheets are " + join(names, ", ") + ".");
}

}  // namespace smop
