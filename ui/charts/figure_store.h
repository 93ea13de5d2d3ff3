#pragma once

#include <QWidget>

#include "core/io/figure_settings.h"

namespace smop {

/// The export settings of the workspace's figures. It is a child of the main window.
class FigureStore : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  /// That of the window in which, or over which, the widget stands.
  static FigureStore& of(QWidget* widget) {
    while (widget->parentWidget() != nullptr) widget = widget->parentWidget();
    auto* store = widget->findChild<FigureStore*>();
    return store != nullptr ? *store : *new FigureStore(widget);
  }

  const FigureCatalogue& catalogue() const { return catalogue_; }
  void setCatalogue(FigureCatalogue catalogue) { catalogue_ = std::move(catalogue); }
  void keep(const std::string& key, const FigureSettings& settings) {
    catalogue_[key] = settings;
    emit edited();
  }

 signals:
  void edited();

 private:
  FigureCatalogue catalogue_;
};

}  // namespace smop
