#include "core/io/front_reader.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <cmath>
#include <map>
#include <set>

#include "core/base/random.h"
#include "core/data/cell_reader.h"
#include "core/data/column_lookup.h"
#include "core/data/typed_columns.h"
#include "core/front/front_point.h"
#include "core/table/cell_values.h"
#include "core/table/file_bytes.h"
#include "core/table/text_decoding.h"

namespace smop {
namespace {

QStringList wordsOf(const std::string& line) {
  static const QRegularExpression separators(R"([\s,;|#"]+)");
  return QString::fromStdString(line).split(separators, Qt::SkipEmptyParts);
}

bool hasNumber(const QStringList& words) {
  return std::ranges::any_of(words, [](const QString& word) { return parseNumber(word.toStdString()).has_value(); });
}

/// pandas names its columns 0, 1, and writes no value without a decimal point.
bool isCountingHeader(const Strings& lines, std::size_t first) {
  const QStringList words = wordsOf(lines[first]);
  for (qsizetype k = 0; k < words.size(); ++k) {
    if (words[k] != QString::number(k)) return false;
  }
  if (lines[first].starts_with(',')) return true;
  const auto isWhole = [](const QString& word) {
    return !word.contains(u'.') && !word.contains(u'e', Qt::CaseInsensitive);
  };
  return first + 1 < lines.size() && !lines[first + 1].empty() &&
         std::none_of(lines.begin() + static_cast<Index>(first) + 1, lines.end(),
                      [&](const std::string& line) { return std::ranges::any_of(wordsOf(line), isWhole); });
}

/// A spreadsheet's error value also begins with a hash. Hashes alone are one only in a cell.
bool isContent(const std::string& line) {
  const std::string_view text = trimmed(line);
  if (!text.starts_with('#')) return !text.empty();
  const std::size_t end = text.find_first_of(text.starts_with("##") ? ",;\t" : ",;\t| ");
  return end != std::string_view::npos && isErrorValue(text.substr(0, end));
}

/// Blanks comments and repeats of the header, and returns the first line that is left. A comment right above the first
/// point is its header if it has as many words and no number.
std::size_t blankAllButPoints(Strings& lines) {
  auto first = std::ranges::find_if(lines, isContent);
  if (first == lines.end()) return 0;
  if (first != lines.begin() && hasNumber(wordsOf(*first))) {
    std::string& above = *(first - 1);
    if (!hasNumber(wordsOf(above)) && wordsOf(above).size() == wordsOf(*first).size()) {
      above.erase(0, above.find_first_not_of("# "));
      --first;
    }
  }
  const std::string header = hasNumber(wordsOf(*first)) ? "" : *first;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (line != first && (!isContent(*line) || *line == header)) line->clear();
  }
  return first - lines.begin();
}

std::optional<Index> findNamed(const Table& table, const char* pattern) {
  const QRegularExpression names(pattern, QRegularExpression::CaseInsensitiveOption);
  const auto found = std::ranges::find_if(
      table.names, [&](const std::string& name) { return QString::fromStdString(name).contains(names); });
  return found == table.names.end() ? std::nullopt : std::optional(found - table.names.begin());
}

bool isFromOptuna(const Table& table) {
  return findNamed(table, "^values_") && findNamed(table, "^(number$|state$|params_)");
}

bool countsRows(const Column& column) {
  for (Index row = 0; row < column.size(); ++row) {
    if (column[row] != column[0] + static_cast<double>(row)) return false;
  }
  return column[0] == 0 || column[0] == 1;
}

struct FrontRows {
  std::string suffix;
  std::vector<Index> rows;
};

/// Optuna lists a trial's constraints in one cell, and pymoo and PlatEMO sum their violations as cv.
bool isInfeasible(std::string_view cell) {
  static const QRegularExpression number(R"((?<![\w.])[-+]?(\d+([.]\d*)?([eE][-+]?\d+)?|inf|nan))");
  // A decimal comma would part a number in two.
  if (cell.starts_with('-') && cellNumber(cell, DecimalMark::Comma)) return false;
  const QString text = QString::fromUtf8(cell.data(), std::ssize(cell));
  for (const QRegularExpressionMatch& match : number.globalMatch(text)) {
    if (!(match.captured().toDouble() <= 0)) return true;
  }
  return false;
}

/// The complete and feasible ones.
std::vector<Index> rowsThatCount(const Table& table, const std::vector<Index>& objectives, Strings& notices) {
  const bool isOptunas = isFromOptuna(table);
  const auto state = isOptunas ? findNamed(table, "^state$") : std::nullopt;
  std::vector<Index> rows = indices(table.rowCount());
  const auto unfinished = static_cast<Index>(std::erase_if(rows, [&](Index row) {
    const auto isBlank = [&](Index column) { return table.cell(row, column).empty(); };
    return state ? !lowerCase(table.cell(row, *state)).ends_with("complete")
                 : isOptunas && std::ranges::all_of(objectives, isBlank);
  }));
  if (rows.empty()) refuse(table.grid.file(), "no trial is complete.");
  if (unfinished > 0) notices.push_back("Left out " + countText(unfinished, "trial") + " that did not complete.");
  const auto violations = findNamed(table, "^(cv|system_attrs_constraints|constraint_violation)$");
  if (!violations || std::ranges::count(objectives, *violations) > 0) return rows;
  const std::string why = "a value above 0 in " + inQuotes(table.names[*violations]);
  const auto infeasible =
      static_cast<Index>(std::erase_if(rows, [&](Index row) { return isInfeasible(table.cell(row, *violations)); }));
  if (rows.empty()) refuse(table.grid.file(), "no point is feasible: each has " + why + ".");
  if (infeasible > 0)
    notices.push_back("Left out " + countText(infeasible, "infeasible point") + ", with " + why + ".");
  return rows;
}

/// By a column that names the run, or else by the breaks in the file.
std::vector<FrontRows> runsOf(const FrontFile& front, const std::vector<Index>& objectives, Strings& notices) {
  const Table& table = front.file.table;
  auto byColumn = findNamed(table, "^(run|run_?id|seed|set|repetition|algorithm|method)$");
  if (byColumn && std::ranges::count(objectives, *byColumn) > 0) byColumn.reset();
  std::vector<FrontRows> runs;
  std::map<std::string, std::size_t> places;
  const std::vector<Index> all = rowsThatCount(table, objectives, notices);
  for (const Index row : all) {
    const std::string key =
        byColumn ? std::string(table.cell(row, *byColumn))
                 : std::to_string(std::ranges::upper_bound(front.runStarts, row) - front.runStarts.begin());
    const auto [place, isNew] = places.try_emplace(key, runs.size());
    if (isNew) runs.push_back({" " + key, {}});
    runs[place->second].rows.push_back(row);
  }
  // A stray blank line, or one after every point, parts no runs.
  const bool hasLonePoint = std::ranges::any_of(runs, [](const FrontRows& run) { return run.rows.size() < 2; });
  if (runs.size() == 1 || 2 * runs.size() > all.size() || (!byColumn && hasLonePoint && table.hasHeader))
    return {{"", all}};
  notices.push_back("It holds " + countText(std::ssize(runs), "run") + ", told apart by " +
                    (byColumn ? "the column " + inQuotes(table.names[*byColumn]) : "the lines between them") +
                    ". Each is a front.");
  return runs;
}

std::string columnText(const Table& table, Index column) {
  return table.hasHeader ? inQuotes(table.names[column]) : table.names[column];
}

std::string describeColumns(const Table& table, const std::vector<Index>& objectives, const Design& design) {
  constexpr std::size_t kMostNamed = 8;
  Strings used;
  Strings unused;
  for (const Index column : objectives)
    used.push_back(columnText(table, column) + (design.signOf(std::ssize(used)) < 0 ? " (maximised)" : " (minimised)"));
  for (Index column = 0; column < table.columnCount(); ++column) {
    if (std::ranges::count(objectives, column) == 0) unused.push_back(columnText(table, column));
  }
  const std::string others =
      unused.size() > kMostNamed ? countText(std::ssize(unused), "other column") : join(unused, ", ");
  return (isFromOptuna(table) ? "This is Optuna's export, which does not say what was maximised. " : "") +
         std::string("The objectives are ") + join(used, ", ") + "." +
         (unused.empty() ? "" : " Not used: " + others + ".");
}

Matrix objectiveValues(const Table& table, const std::vector<Index>& objectives, const Monitor& monitor) {
  const std::vector<CellReader> cells = CellReader::of(table, {}, monitor);
  Matrix values(std::ssize(objectives), table.rowCount());
  for (Index i = 0; i < values.rows(); ++i) {
    const CellReader::Numbers numbers = cells[objectives[i]].numbers();
    if (!numbers.ambiguity.empty()) throw InputError(numbers.ambiguity);
    std::ranges::copy(numbers.column.values(), values.row(i).begin());
  }
  return values;
}

void checkFinite(const Table& table, const std::vector<Index>& objectives, const Matrix& values,
                 const std::vector<Index>& rows) {
  for (const Index row : rows) {
    for (Index i = 0; i < values.rows(); ++i) {
      if (!std::isnan(values(i, row))) continue;
      refuse(table.grid.file(), table.line(row),
             inQuotes(table.cell(row, objectives[i])) + " in column " + inQuotes(table.names[objectives[i]]) +
                 " is not a finite number.");
    }
  }
}

/// The column that our own fronts end with. Empty if there is none, or another tool means something else by it.
Vector fittedMarks(const Table& table) {
  const auto column = findNamed(table, "^fitted$");
  Vector marks(column ? table.rowCount() : 0);
  for (Index row = 0; row < marks.size(); ++row)
    marks[row] = parseNumber(table.cell(row, column.value_or(0))).value_or(kUndefined);
  return (marks.array() == 0 || marks.array() == 1).all() ? marks : Vector();
}

}  // namespace

FrontFile FrontFile::read(const std::string& path, HeaderRow header, const Monitor& monitor) {
  std::string bytes = readDataBytes(path, monitor);
  ReadOptions options{.format = FileFormat::Table, .header = header};
  if (isZip(bytes) || isOldWorkbook(bytes))
    return {parseDataFile(std::move(bytes), path, options, monitor, {"f1", "f2"})};
  Strings notices;
  Strings lines;
  for (const QByteArray& line : QByteArray::fromStdString(decodeText(std::move(bytes), {}, path, notices)).split('\n'))
    lines.push_back(line.toStdString());
  const std::size_t first = blankAllButPoints(lines);
  if (header == HeaderRow::Automatic && isCountingHeader(lines, first)) {
    options.header = HeaderRow::Yes;
    if (!lines[first].starts_with(','))
      notices.emplace_back(
          "The first row was read as a header, since no other has whole numbers. If it is a point, say so (--header "
          "no).");
  }
  FrontFile front{parseDataFile(join(lines, "\n"), path, options, monitor, {"f1", "f2"})};
  std::ranges::move(notices, std::back_inserter(front.file.notices));
  const Table& table = front.file.table;
  for (Index row = 1; row < table.rowCount(); ++row) {
    if (lines[table.line(row) - 2].empty()) front.runStarts.push_back(row);
  }
  if (header == HeaderRow::Automatic && !table.hasHeader && table.cell(0, 0) == "0" && table.cell(0, 1) == "1")
    front.file.notices.emplace_back(
        "The first row, 0,1, was read as a point. If it is a header, say so (--header yes).");
  return front;
}

std::vector<Index> FrontFile::likelyObjectives(const Monitor& monitor) const {
  static const QRegularExpression objective(R"(^(?:f|obj|objs|objective)[_ ]?(\d+)$)",
                                            QRegularExpression::CaseInsensitiveOption);
  static const QRegularExpression other(
      R"(^((x|dec|decs|var|g|con|cons)[_ ]?\d+|cv|constraint_violation|number|params_.*|column 1|unnamed: 0|index|id|run|run_?id|seed|set|repetition)$)",
      QRegularExpression::CaseInsensitiveOption);
  const Table& table = file.table;
  std::map<Index, Index> named;
  const bool isOptunas = isFromOptuna(table);
  for (Index column = 0; column < table.columnCount(); ++column) {
    const QString name = QString::fromStdString(table.names[column]);
    if (const auto match = objective.match(name); match.hasMatch()) named[match.captured(1).toInt()] = column;
    if (isOptunas && name.startsWith(u"values_", Qt::CaseInsensitive)) named[column] = column;
  }
  std::vector<Index> columns;
  for (const auto& [number, column] : named) columns.push_back(column);
  // One f1 alone is a classifier's score.
  if (columns.size() > 1 || isOptunas) return columns;
  columns.clear();

  const TypedColumns typed = typedColumns(file, {.loss = Loss::Squared}, monitor);
  for (Index column = 0; column < table.columnCount(); ++column) {
    const bool isOther = table.hasHeader && QString::fromStdString(table.names[column]).contains(other);
    if (!isOther && !typed.columns[column].isText() && typed.roles[column].kind != ColumnKind::Empty)
      columns.push_back(column);
  }
  // An objective can be a count, and sorted. So only a first column that counts from 0 or 1 is taken for row numbers.
  if (columns.size() > 2 && columns.front() == 0 && table.rowCount() > 2 && countsRows(typed.columns.front()))
    columns.erase(columns.begin());
  return columns;
}

std::vector<RunResult> FrontFile::fronts(const FrontColumns& columns, const Monitor& monitor) const {
  const Table& table = file.table;
  const std::vector<Index> objectives =
      columns.objectives.empty() ? likelyObjectives(monitor) : columnPositions(file, columns.objectives);
  if (objectives.size() < 2 || std::ssize(objectives) > kMaxObjectives) {
    refuse(file.path, "a front needs from 2 to " + countText(kMaxObjectives) +
                          " columns of objective values, and this has " + countText(std::ssize(objectives)) +
                          ". Choose them (--columns).");
  }
  if (std::set(objectives.begin(), objectives.end()).size() < objectives.size())
    refuse(file.path, "a column is chosen twice (--columns).");
  RunResult blank{RunSpec::defaults(Task::Front, Preset::Refined)};
  Design& design = blank.problem.design;
  for (const Index column : columnPositions(file, columns.maximised)) {
    const Index i = std::ranges::find(objectives, column) - objectives.begin();
    if (i == std::ssize(objectives))
      refuse(file.path, columnText(table, column) + " is to be maximised, but is not among the objectives.");
    if (design.signOf(i) > 0) design.maximised.push_back(i);
  }
  for (const Index column : objectives) {
    const std::string& name = table.names[column];
    const std::string number = std::to_string(blank.problem.objectiveCount() + 1);
    const bool isTelling = table.hasHeader && !parseNumber(name) && lowerCase(name) != "f" + number;
    blank.problem.objectiveNames.push_back(isTelling ? name : "f" + subscriptText(blank.problem.objectiveCount() + 1));
  }
  Strings notices = file.notices;
  notices.insert(notices.begin(), describeColumns(table, objectives, design));
  const Matrix values = design.asStated(objectiveValues(table, objectives, monitor));
  const Vector fitted = fittedMarks(table);
  const QString stem = QFileInfo(QString::fromStdString(file.path)).completeBaseName();
  std::vector<RunResult> results;
  for (const auto& [suffix, rows] : runsOf(*this, objectives, notices)) {
    checkFinite(table, objectives, values, rows);
    results.emplace_back(blank).methods.push_back(
        {.name = stem.mid(stem.startsWith("front-") ? 6 : 0).toStdString() + suffix,
         .front = {
             values(Eigen::indexing::all, rows), {}, {}, {}, {}, fitted.size() > 0 ? Vector(fitted(rows)) : Vector()}});
  }
  results.front().problem.notices = std::move(notices);
  return results;
}

std::vector<RunResult> readFronts(const std::string& path, const FrontColumns& columns, const Monitor& monitor) {
  return FrontFile::read(path, columns.header, monitor).fronts(columns, monitor);
}

}  // namespace smop
