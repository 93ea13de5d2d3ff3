#pragma once

#include <QStyledItemDelegate>
#include <QWidget>

#include "core/run/scores.h"

namespace smop {

/// Draws a table's column of FEV as bars on one scale, each split by phase and followed by its number.
class PhaseBars : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  /// A method that is in the middle of a round has an outline up to `fevAllowed`, or it would seem to be the cheaper.
  void setScores(const std::vector<Score>& scores, double fevAllowed) {
    scores_ = scores;
    fevAllowed_ = fevAllowed;
  }
  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;

 private:
  std::vector<Score> scores_;
  double fevAllowed_ = 0;
};

/// Names the bars' shades, for the phases that are large enough to be seen.
class PhaseLegend : public QWidget {
 public:
  PhaseLegend();
  void setScores(const std::vector<Score>& scores);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  std::vector<Phase> phases_;
};

/// Each phase's FEV and what it is for, a line each.
QString describePhases(const Score& score);

}  // namespace smop
