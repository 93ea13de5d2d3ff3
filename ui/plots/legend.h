#pragma once

#include <QFont>
#include <QSet>

#include "ui/plots/plot_style.h"

namespace smop {

/// A plot's title and legend. Unlike QLegend it wraps, and it lists dash patterns apart from colours.
class Legend {
 public:
  struct Entry {
    QString name;
    Series sample;
    QRectF box;
  };

  Legend() = default;
  Legend(const PlotData& plot, const QFont& font, double width);

  double height() const { return height_; }
  const std::vector<Entry>& entries() const { return entries_; }
  void paint(QPainter& painter, const PlotStyle& style, const QSet<QString>& hiddenNames) const;

 private:
  void add(const QString& name, const Series& like, int look, int dash);
  QFont titleFont() const;

  QFont font_;
  QString title_;
  QRectF titleBox_;
  std::vector<Entry> entries_;
  double height_ = 0;
};

}  // namespace smop
