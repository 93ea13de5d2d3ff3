#pragma once

#include <QAbstractTableModel>
#include <functional>
#include <vector>

#include "core/io/text_table.h"

namespace smop {

struct Cell {
  QString text;
  double number = std::numeric_limits<double>::quiet_NaN();  ///< Sorts and right-aligns the cell.
  QString help = {};
  bool isBold = false;
};

/// A read-only, sortable table whose cells are computed when they are looked at.
class CellTableModel : public QAbstractTableModel {
  Q_OBJECT

 public:
  using Source = std::function<Cell(int row, int column)>;
  using QAbstractTableModel::QAbstractTableModel;

  void setCells(std::vector<Cell> header, int rows, Source source);
  void setTable(const TextTable& table);
  void clear() { setCells({}, 0, {}); }

  /// Between a row as shown and as the source numbers it.
  int sourceRow(int row) const { return order_[row]; }
  int shownRow(int source) const;

  int rowCount(const QModelIndex& parent = {}) const override {
    return parent.isValid() ? 0 : static_cast<int>(order_.size());
  }
  int columnCount(const QModelIndex& parent = {}) const override {
    return parent.isValid() ? 0 : static_cast<int>(header_.size());
  }
  QVariant data(const QModelIndex& index, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
  void sort(int column, Qt::SortOrder order) override;

 private:
  void orderRows(int rows);

  std::vector<Cell> header_;
  Source source_;
  std::vector<int> order_;
  int sortColumn_ = -1;
  Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
};

}  // namespace smop
