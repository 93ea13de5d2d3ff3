#pragma once

#include <QGridLayout>
#include <QWidget>

#include "ui/plots/plot_view.h"

namespace smop {

/// One or more figures together. The panels of a figure have linked axes.
class FigureView : public QWidget {
  Q_OBJECT

 public:
  explicit FigureView(const QString& name, QWidget* parent = nullptr);

  void setFigures(const std::vector<Figure>& figures);
  void setSelected(const std::optional<PointId>& point);
  void resetZoom();
  PlotView& first() { return *views_.front(); }

 signals:
  void picked(const smop::PointId& point);
  void stepped(int steps);

 private:
  void addView();

  QGridLayout* grid_;
  std::vector<PlotView*> views_;
  std::size_t shown_ = 0;
  bool isLinked_ = false;
};

}  // namespace smop
