#include "ui/models/cell_table_model.h"

#include <QFont>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "ui/common/widgets.h"

namespace smop {
namespace {

QVariant roleOf(const Cell& cell, int role) {
  if (role == Qt::DisplayRole) return cell.text;
  if (role == Qt::ToolTipRole && !cell.help.isEmpty()) return tooltipText(cell.help);
  if (role == Qt::FontRole && cell.isBold) {
    QFont bold;
    bold.setWeight(QFont::Bold);
    return bold;
  }
  if (role == Qt::TextAlignmentRole)
    return ((std::isnan(cell.number) ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter).toInt();
  return {};
}

}  // namespace

void CellTableModel::setCells(std::vector<Cell> header, int rows, Source source) {
  beginResetModel();
  header_ = std::move(header);
  source_ = std::move(source);
  orderRows(rows);
  endResetModel();
}

void CellTableModel::setTable(const TextTable& table) {
  std::vector<Cell> header;
  for (const std::string& name : table.header) header.push_back({qt(name)});
  setCells(std::move(header), static_cast<int>(table.rows.size()), [table](int row, int column) {
    const TextTable::Mark mark = table.markOf(row, column);
    constexpr int kMayBeCut = 30;
    const QString text = qt(table.rows[row][column] + mark.suffix);
    return Cell{.text = text, .help = text.size() > kMayBeCut ? text : "", .isBold = mark.isBold};
  });
}

void CellTableModel::orderRows(int rows) {
  order_.resize(rows);
  std::iota(order_.begin(), order_.end(), 0);
  if (sortColumn_ < 0 || sortColumn_ >= columnCount()) return;
  const double sign = sortOrder_ == Qt::AscendingOrder ? 1 : -1;
  std::vector<Cell> cells;
  for (const int row : order_) cells.push_back(source_(row, sortColumn_));
  std::ranges::stable_sort(order_, [&](int a, int b) {
    const bool isText = std::isnan(cells[a].number);
    if (isText != std::isnan(cells[b].number)) return !isText;
    return isText ? sign * cells[a].text.compare(cells[b].text) < 0 : sign * cells[a].number < sign * cells[b].number;
  });
}

void CellTableModel::sort(int column, Qt::SortOrder order) {
  beginResetModel();
  sortColumn_ = column;
  sortOrder_ = order;
  orderRows(rowCount());
  endResetModel();
}

int CellTableModel::shownRow(int source) const {
  return static_cast<int>(std::ranges::find(order_, source) - order_.begin());
}

QVariant CellTableModel::data(const QModelIndex& index, int role) const {
  const bool isUsed =
      role == Qt::DisplayRole || role == Qt::ToolTipRole || role == Qt::TextAlignmentRole || role == Qt::FontRole;
  return index.isValid() && isUsed ? roleOf(source_(order_[index.row()], index.column()), role) : QVariant();
}

QVariant CellTableModel::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation != Qt::Horizontal || section < 0 || section >= columnCount()) return {};
  // A heading is aligned as its column is.
  return role == Qt::TextAlignmentRole && rowCount() > 0 ? data(index(0, section), role)
                                                         : roleOf(header_[section], role);
}

}  // namespace smop
