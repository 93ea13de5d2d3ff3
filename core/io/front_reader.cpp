#include "core/io/front_reader.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <cmath>
#include <map>

#include "core/data/column_typing.h"
#include "core/front/front_point.h"
#include "core/table/data_file.h"
#include "core/table/file_bytes.h"

namespace smop {
namespace {

DataFile readFrontTable(const std::string& path, const Monitor& monitor) {
  std::string bytes = readDataBytes(path, monitor);
  ReadOptions options{.format = FileFormat::Table};

  if (bytes.starts_with(",0,")) options.header = HeaderRow::Yes;  // pandas numbers its rows and columns.
  return parseDataFile(std::move(bytes), path, options, monitor, {"f1", "f2"});
}

std::vector<Index> objectiveColumns(const Table& table) {
  static const QRegularExpression objective(R"(^(?:f|obj|objs|objective)[_ ]?(\d+)$)",
                                            QRegularExpression::CaseInsensitiveOption);
  static const QRegularExpression other(R"(^((x|dec|var)[_ ]?\d+|column 1|unnamed: 0|index|id)$)",
                                        QRegularExpression::CaseInsensitiveOption);
  std::map<int, Index> named;
  std::vector<Index> columns;
  for (Index column = 0; column < table.columnCount(); ++column) {
    const QString name = QString::fromStdString(table.names[column]);
    if (const auto match = objective.match(name); match.hasMatch()) named[match.captured(1).toInt()] = column;
    if (!table.hasHeader || !name.contains(other)) columns.push_back(column);
  }
  if (!named.empty()) columns.clear();
  for (const auto& [number, column] : named) columns.push_back(column);
  return columns;
}

}  // namespace

RunResult readFront(const std::string& path, const Monitor& monitor) {
  const DataFile file = readFrontTable(path, monitor);
  const Table& table = file.table;
  const std::vector<Index> chosen = objectiveColumns(table);
  if (chosen.size() < 2 || std::ssize(chosen) > kMaxObjectives) {
    refuse(path, "a front needs from 2 to " + countText(kMaxObjectives) +
                     " columns of objective values, and this has " + countText(std::ssize(chosen)) +
                     ". Name them f1, f2, ...");
  }
  const std::vector<Column> columns =
      typeColumns(table, std::vector(table.columnCount(), Wanted::Numbers), DecimalMark::Automatic, monitor);
  RunResult result{RunSpec::defaults(Task::Front, Preset::Refined)};
  Matrix values(std::ssize(chosen), table.rowCount());
  for (Index i = 0; i < values.rows(); ++i) {
    const Column& column = columns[chosen[i]];
    for (Index row = 0; row < values.cols(); ++row) {
      values(i, row) = column.values[row];
      if (std::isnan(values(i, row)))
        refuse(
            path, table.line(row),
            inQuotes(table.cell(row, chosen[i])) + " in column " + inQuotes(column.name) + " is not a finite number.");
    }
    if (!column.fault.empty()) throw InputError(column.fault);
    result.problem.objectiveNames.push_back("f" + subscriptText(i + 1));
  }
  result.problem.notices = file.notices;
  if (!table.hasHeader && table.cell(0, 0) == "0" && table.cell(0, 1) == "1") {
    result.problem.notices.emplace_back(
        "The first row, 0,1, was read as a point. If it is a header, write f1,f2 instead.");
  }
  const QString stem = QFileInfo(QString::fromStdString(path)).completeBaseName();
  result.methods.push_back(
      {.name = stem.mid(stem.startsWith("front-") ? 6 : 0).toStdString(), .front = {std::move(values), {}, {}}});
  return result;
}

}  // namespace smop
