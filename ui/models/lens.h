#pragma once

#include <QObject>
#include <QString>
#include <map>

namespace smop {

/// The lens is how the fronts' points are looked at, in all views alike. It names a quantity by its key: f1, x1, omega,
/// or a measure's.
struct Lens {
  using Limits = std::map<QString, std::pair<double, double>>;

  Limits limits;     ///< Points outside any of these are filtered out.
  QString colourBy;  ///< Empty for the methods' colours.
  bool showsVariables = false;

  bool operator==(const Lens&) const = default;
};

class LensModel : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  const Lens& lens() const { return lens_; }

  template <typename Change>
  void edit(Change change) {
    const Lens before = lens_;
    change(lens_);
    if (lens_ != before) emit changed();
  }

  void setLimits(const Lens::Limits& limits) {
    edit([&](Lens& lens) { lens.limits = limits; });
  }

 signals:
  void changed();

 private:
  Lens lens_;
};

}  // namespace smop
