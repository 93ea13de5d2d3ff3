#pragma once

#include <QIcon>
#include <QPalette>

namespace smop {

/// An SVG of the resources, such as "icons/play". What it draws in `currentColor` takes the role's colour in the theme
/// of the moment. Null if there is no such file.
QIcon pictureOf(const QString& name, QPalette::ColorRole role);

inline QIcon iconOf(const QString& name, QPalette::ColorRole role = QPalette::ButtonText) {
  return pictureOf("icons/" + name, role);
}

}  // namespace smop
