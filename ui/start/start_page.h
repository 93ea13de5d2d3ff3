#pragma once

#include <QBoxLayout>
#include <QLineEdit>

#include "ui/start/gallery_view.h"

namespace smop {

/// The first screen: three ways in, the recent files, and the gallery.
class StartPage : public QWidget {
  Q_OBJECT

 public:
  explicit StartPage(const SpecModel& model);
  QWidget& firstWayIn() { return *waysIn_.front(); }

 signals:
  void comparisonRequested();
  void designRequested();
  void tableRequested();
  /// An empty path asks for any file.
  void fileRequested(const QString& path);
  void chosen(const smop::GalleryEntry& entry);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QWidget* makeWaysIn();
  void listRecentFiles();

  const SpecModel& model_;
  std::vector<CardButton*> waysIn_;
  QLineEdit* search_;
  QWidget* recent_;
  GalleryView* gallery_;
};

}  // namespace smop
