#include "core/table/xlsx.h"

#include <QDateTime>
#include <QRegularExpression>
#include <QXmlStreamReader>
#include <algorithm>
#include <cmath>
#include <set>

namespace smop {
namespace {

struct Sheet {
  std::string name;
  std::string member;
  bool isVisible = true;
};

class WorkbookReader {
 public:
  WorkbookReader(const std::map<std::string, std::string>& members, const std::string& file, const Monitor& monitor)
      : members_(members), file_(file), monitor_(monitor) {
    if (!members.contains("xl/workbook.xml"))
      refuse(file, "this zip file is not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
    forEachElement("xl/sharedStrings.xml", [this](QXmlStreamReader& xml) {
      if (xml.name() == u"si") sharedStrings_.push_back(readText(xml));
    });
    readDateStyles();
  }

  std::vector<Sheet> sheets() const {
    std::map<QString, std::string> targets;
    forEachElement("xl/_rels/workbook.xml.rels", [&](QXmlStreamReader& xml) {
      const std::string target = attribute(xml, u"Target").toStdString();
      targets[attribute(xml, u"Id")] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    });
    std::vector<Sheet> found;
    forEachElement("xl/workbook.xml", [&](QXmlStreamReader& xml) {
      const std::string& member = targets[attribute(xml, u"id")];
      if (xml.name() == u"sheet" && members_.contains(member))
        found.push_back({attribute(xml, u"name").toStdString(), member, !attribute(xml, u"state").endsWith(u"idden")});
    });
    return found;
  }

  Grid read(const Sheet& sheet) const {
    Grid grid(file_);
    std::ptrdiff_t line = 0;
    std::ptrdiff_t column = 0;
    std::int64_t padding = 0;
    forEachElement(sheet.member, [&](QXmlStreamReader& xml) {
      if (xml.name() == u"row") {
        grid.endRow(line);
        line = std::max<std::ptrdiff_t>(line + 1, attribute(xml, u"r").toInt());
        column = 0;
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
      }
    });
    grid.endRow(line);
    return grid;
  }

 private:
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

  static QString attribute(const QXmlStreamReader& xml, QStringView name) {
    for (const QXmlStreamAttribute& candidate : xml.attributes()) {
      if (candidate.name() == name) return candidate.value().toString();
    }
    return {};
  }

  /// The value or text runs inside the current element, without formulas and phonetic guides.
  static std::string readText(QXmlStreamReader& xml) {
    QString text;
    for (int depth = 1; depth > 0 && !xml.atEnd();) {
      xml.readNext();
      if (xml.isEndElement()) --depth;
      if (!xml.isStartElement()) continue;
      if (xml.name() == u"t" || xml.name() == u"v") {
        text += xml.readElementText();
      } else if (xml.name() == u"rPh") {
        xml.skipCurrentElement();
      } else {
        ++depth;
      }
    }
    return text.remove("_x000D_").normalized(QString::NormalizationForm_C).toStdString();
  }

  static std::optional<std::ptrdiff_t> columnOf(const QString& reference) {
    std::ptrdiff_t number = 0;
    for (const QChar c : reference.left(4)) {
      if (c >= 'A' && c <= 'Z') number = 26 * number + (c.unicode() - 'A' + 1);
    }
    return number > 0 ? std::optional(number - 1) : std::nullopt;
  }

  std::string readCell(QXmlStreamReader& xml, std::ptrdiff_t line) const {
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
    if (type == "b") return number == 0 ? "FALSE" : "TRUE";
    if (type == "e") return {};
    if (isDate && (type.isEmpty() || type == "n") && number >= 0 && number < 3e6) {
      const QDateTime epoch(QDate(1899, 12, 30), QTime(0, 0), Qt::UTC);
      return epoch.addSecs(std::llround(number * 86400))
          .toString("yyyy-MM-dd HH:mm:ss")
          .remove(" 00:00:00")
          .toStdString();
    }
    return value;
  }

  void readDateStyles() {
    static const QRegularExpression literals(R"("[^"]*"|\[[^\]]*\]|\\.)");
    static const QRegularExpression dateLetters("[dmyh]", QRegularExpression::CaseInsensitiveOption);
    std::set<int> dateFormats{14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47};
    int style = -1;  // The cells' styles follow the named ones.
    forEachElement("xl/styles.xml", [&](QXmlStreamReader& xml) {
      const int format = attribute(xml, u"numFmtId").toInt();
      if (xml.name() == u"numFmt" && attribute(xml, u"formatCode").remove(literals).contains(dateLetters))
        dateFormats.insert(format);
      if (xml.name() == u"cellXfs") style = 0;
      if (xml.name() != u"xf" || style < 0) return;
      if (dateFormats.contains(format)) dateStyles_.insert(style);
      ++style;
    });
  }

  const std::map<std::string, std::string>& members_;
  const std::string& file_;
  const Monitor& monitor_;
  Strings sharedStrings_;
  std::set<int> dateStyles_;
};

}  // namespace

Grid parseWorkbook(const std::map<std::string, std::string>& members, const std::string& sheet, const std::string& file,
                   const Monitor& monitor, Strings& notices) {
  const WorkbookReader workbook(members, file, monitor);
  const std::vector<Sheet> sheets = workbook.sheets();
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
    return workbook.read(*largest);
  }
  if (const auto named = std::ranges::find(sheets, sheet, &Sheet::name); named != sheets.end())
    return workbook.read(*named);
  for (std::size_t k = 0; k < sheets.size(); ++k) {
    if (sheet == std::to_string(k + 1)) return workbook.read(sheets[k]);
  }
  refuse(file, "there is no sheet " + inQuotes(sheet) + ". The sheets are " + join(names, ", ") + ".");
}

}  // namespace smop
