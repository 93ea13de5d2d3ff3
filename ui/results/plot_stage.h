#pragma once

#include <QBoxLayout>
#include <QComboBox>

#include "ui/charts/legend_bar.h"
#include "ui/models/point_display.h"
#include "ui/plots/views.h"
#include "ui/results/display_controls.h"

namespace smop {

/// A page's one large plot, under a row with its choice of views and the page's one legend.
class PlotStage : public QWidget {
  Q_OBJECT

 public:
  /// `name` is the plot's. `beside` stands to its right, if there is one.
  PlotStage(const QString& name, PointDisplayModel& display, QWidget* beside = nullptr);

  /// The view that the user chose stays, or comes back, wherever it is offered.
  void offer(const std::vector<OfferedView>& views, const ProblemInfo* problem, bool offersColours);
  View view() const;
  void setView(std::optional<View> view);
  /// Empty unless the user has chosen one.
  QString chosenKey() const { return wanted_ ? keyOf(*wanted_) : QString(); }
  /// Takes off a title that would only repeat the view's or the runs' names.
  void dropNeedlessTitle(Figure& figure, const QString& runNames) const;

  FigureView& figure() { return *figure_; }
  LegendBar& legend() { return *legend_; }

 signals:
  void viewChanged();

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void followView();
  void placeLegend();

  QComboBox* views_;
  DisplayControls* controls_;
  FigureView* figure_;
  LegendBar* legend_;
  QBoxLayout* heading_;
  std::vector<OfferedView> offered_;
  std::optional<View> wanted_;
  bool offersColours_ = false;
};

}  // namespace smop
