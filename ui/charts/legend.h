#pragma once

#include <QFont>

#include "ui/charts/frame.h"

namespace smop {

/// A plot's title and legend. Unlike QLegend it wraps, lists dash patterns apart from colours, and can find a free
/// place.
class Legend {
 public:
  struct Entry {
    enum class Kind : std::uint8_t { Series, Band, Colours };
    QString name;
    Kind kind = Kind::Series;
    Series sample = {};
    QRectF box = {};
  };

  /// Kept free at the right of the first row.
  static constexpr double kRoomForMenuButton = 26;

  Legend() = default;
  /// `names` stand in place of the entries' own, and an empty one drops its entry.
  Legend(const PlotData& plot, const QFont& font, const std::map<std::string, std::string>& names = {});

  /// Beside and below the title, or else the title alone. Returns the height used, which is at most half of the room's.
  double placeAbove(QSizeF room, bool withEntries);
  /// Returns false if the place is automatic and none is free of the pixels.
  bool placeInside(LegendPlace place, const QRectF& area, const QPolygonF& taken);

  const std::vector<Entry>& entries() const { return entries_; }
  /// Whether the title or an entry had no room, and is shortened or left out.
  bool isCut() const { return isCut_; }
  /// Empty unless it is inside.
  const QRectF& box() const { return box_; }
  void paint(QPainter& painter, const PlotStyle& style, const QSet<QString>& hiddenNames) const;

 private:
  void add(Entry entry);
  double lengthOf(const Entry& entry) const;
  QFont titleFont() const;
  void paintSample(QPainter& painter, const PlotStyle& style, const Entry& entry) const;

  QFont font_;
  QString title_;
  QRectF titleBox_;
  QRectF box_;
  std::vector<Entry> entries_;
  QString lowestColour_;
  QString highestColour_;
  bool isCut_ = false;
};

/// The name under which a series' band is listed and hidden.
QString bandEntryName(const PlotData& plot, const Series& series);

}  // namespace smop
