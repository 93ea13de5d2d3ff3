#pragma once

#include <QObject>

#include "ui/charts/figure_view.h"

namespace smop {

/// How the fronts' points are filtered and coloured, in all views alike. It names a quantity by its key: f1, x1, omega,
/// or a measure's.
struct PointDisplay {
  Limits limits;     ///< Points outside any of these are filtered out.
  QString colourBy;  ///< Empty for the methods' colours.
  bool showsVariables = false;

  bool operator==(const PointDisplay&) const = default;
};

class PointDisplayModel : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  const PointDisplay& display() const { return display_; }

  template <typename Change>
  void edit(Change change) {
    const PointDisplay before = display_;
    change(display_);
    if (display_ != before) emit changed();
  }

  void setLimits(const Limits& limits) {
    edit([&](PointDisplay& display) { display.limits = limits; });
  }

  /// The view's axes then filter the points, and show what is filtered.
  void filterWith(FigureView& view) {
    connect(&view, &FigureView::limited, this, &PointDisplayModel::setLimits);
    connect(this, &PointDisplayModel::changed, &view, [this, &view] { view.setLimits(display_.limits); });
  }

 signals:
  void changed();

 private:
  PointDisplay display_;
};

}  // namespace smop
