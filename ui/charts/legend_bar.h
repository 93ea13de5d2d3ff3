#pragma once

#include <QWidget>

#include "ui/charts/figure_view.h"

namespace smop {

/// One legend for several figures. A click on an entry hides its series in all of them.
class LegendBar : public QWidget {
  Q_OBJECT

 public:
  LegendBar();

  /// The figure then has no legend of its own.
  void standFor(FigureView& figure);
  /// What one row of all the entries takes.
  int widthInOneRow() const;
  /// With their boxes in this widget.
  std::vector<Legend::Entry> entries() const;

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  void follow(FigureView& changed);
  void layOut();

  std::vector<FigureView*> figures_;
  QSet<QString> hiddenNames_;
  Legend legend_;
  double indent_ = 0;  ///< It stands at the right.
};

}  // namespace smop
