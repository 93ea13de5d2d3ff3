#pragma once

#include <QGridLayout>
#include <QLabel>

#include "ui/start/card_button.h"
#include "ui/start/gallery_entries.h"

namespace smop {

/// The problems as cards under headings, in as many columns as fit.
class GalleryView : public QWidget {
  Q_OBJECT

 public:
  GalleryView();

  void setEntries(std::vector<GalleryEntry> entries);
  /// Leaves the cards in whose heading, title or line each word occurs.
  void search(const QString& words);
  void chooseFirst();

 signals:
  void chosen(const smop::GalleryEntry& entry);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void layOut();

  QGridLayout* grid_;
  QLabel* nothing_;
  std::vector<GalleryEntry> entries_;
  std::vector<CardButton*> cards_;
  std::map<QString, QLabel*> headings_;
  QStringList words_;
  int columns_ = 1;
};

}  // namespace smop
