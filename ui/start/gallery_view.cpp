#include "ui/start/gallery_view.h"

#include "ui/common/icons.h"
#include "ui/common/widgets.h"

namespace smop {

GalleryView::GalleryView()
    : grid_(new QGridLayout(this)), nothing_(styledLabel(TextStyle::Caption, tr("No problem has these words."))) {
  grid_->setContentsMargins({});
  grid_->setSpacing(0);
  nothing_->setParent(this);
  nothing_->setMargin(kSpacing);
}

void GalleryView::setEntries(std::vector<GalleryEntry> entries) {
  // Later, as one of them may be in the middle of its click.
  for (CardButton* card : std::exchange(cards_, {})) {
    card->hide();
    card->setObjectName({});
    card->deleteLater();
  }
  entries_ = std::move(entries);
  for (const GalleryEntry& entry : entries_) {
    auto* card = cards_.emplace_back(new CardButton(pictureOf(entry.picture, kAccent), entry.title, entry.line, false));
    card->setParent(this);
    card->setToolTip(tooltipText(entry.line));
    connect(card, &CardButton::clicked, this, [this, entry] { emit chosen(entry); });
    if (headings_.contains(entry.heading)) continue;
    QLabel* heading = headings_[entry.heading] = styledLabel(TextStyle::Heading, entry.heading);
    heading->setParent(this);
    heading->setContentsMargins(kSpacing, kPageMargin, 0, kSpacing / 2);
  }
  layOut();
}

void GalleryView::search(const QString& words) {
  words_ = words.split(' ', Qt::SkipEmptyParts);
  layOut();
}

void GalleryView::chooseFirst() {
  const auto first = std::ranges::find(cards_, false, &QWidget::isHidden);
  if (first != cards_.end()) (*first)->click();
}

void GalleryView::resizeEvent(QResizeEvent* /*event*/) {
  const int columns = std::max(1, width() / (16 * fontMetrics().height()));
  if (std::exchange(columns_, columns) != columns) layOut();
}

void GalleryView::layOut() {
  while (grid_->count() > 0) delete grid_->takeAt(0);
  for (int column = 0; column < std::max(grid_->columnCount(), columns_); ++column)
    grid_->setColumnStretch(column, column < columns_ ? 1 : 0);
  for (const auto& [text, label] : headings_) label->hide();
  int place = 0;
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    const GalleryEntry& entry = entries_[k];
    const QString text = entry.heading + ' ' + entry.title + ' ' + entry.line;
    const bool isFound =
        std::ranges::all_of(words_, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
    cards_[k]->setVisible(isFound);
    if (!isFound) continue;
    if (QLabel* heading = headings_.at(entry.heading); heading->isHidden()) {
      const int row = (place + columns_ - 1) / columns_;
      grid_->addWidget(heading, row, 0, 1, columns_);
      heading->show();
      place = (row + 1) * columns_;
    }
    grid_->addWidget(cards_[k], place / columns_, place % columns_);
    ++place;
  }
  nothing_->setVisible(place == 0);
  if (place == 0) grid_->addWidget(nothing_, 0, 0, 1, columns_);
}

}  // namespace smop
