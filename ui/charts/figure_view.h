#pragma once

#include <QGridLayout>
#include <QWidget>

#include "ui/charts/plot_view.h"

namespace smop {

/// The panels of one figure, with linked axes.
class FigureView : public QWidget {
  Q_OBJECT

 public:
  explicit FigureView(const QString& name, QWidget* parent = nullptr);

  void setFigure(const Figure& figure);
  void setLimits(const Limits& limits);
  void setMarks(const std::optional<PointId>& selected, const std::vector<PointId>& pins);
  void resetZoom();
  PlotView& first() { return *views_.front(); }

 signals:
  /// Its figure, or what the user has done to it.
  void changed();
  void picked(const smop::PointId& point);
  void stepped(int steps);
  void limited(const smop::Limits& limits);

 private:
  void addView();

  QGridLayout* grid_;
  std::vector<PlotView*> views_;
  std::string name_;
  std::size_t shown_ = 0;
};

}  // namespace smop
