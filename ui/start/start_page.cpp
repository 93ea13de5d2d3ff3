#include "ui/start/start_page.h"

#include <QFileInfo>

#include "ui/common/icons.h"
#include "ui/common/preferences.h"
#include "ui/common/widgets.h"

namespace smop {

StartPage::StartPage(const SpecModel& model)
    : model_(model),
      search_(lineEdit("search", tr("Search the problems"))),
      recent_(rowOf({})),
      gallery_(new GalleryView) {
  constexpr int kWidestInLines = 72;
  search_->setPlaceholderText(search_->accessibleName());
  search_->addAction(iconOf("search", kQuietText), QLineEdit::LeadingPosition);
  search_->setFixedWidth(15 * fontMetrics().height());
  recent_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  QToolButton* open = toolButton("openAnyFile", tr("Open a file…"), "folder", true);
  open->setToolTip(tr("A table, a problem, a workspace, a model or a front. You can also drop it on the window."));
  QWidget* files = rowOf({search_, open, recent_});
  static_cast<QBoxLayout*>(files->layout())->setStretchFactor(recent_, 1);
  files->layout()->setContentsMargins(0, kPageMargin, 0, 0);
  QWidget* content = columnOf({makeWaysIn(), files, gallery_, new QWidget}, 3);
  content->setMaximumWidth(kWidestInLines * fontMetrics().height());
  QWidget* centred = rowOf({content});
  centred->layout()->setContentsMargins(kPageMargin, kPageMargin + kSpacing, kPageMargin, kPageMargin);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(scrolled(centred));

  connect(open, &QToolButton::clicked, this, [this] { emit fileRequested({}); });
  connect(search_, &QLineEdit::textChanged, gallery_, &GalleryView::search);
  connect(search_, &QLineEdit::returnPressed, gallery_, &GalleryView::chooseFirst);
  connect(gallery_, &GalleryView::chosen, this, &StartPage::chosen);
}

QWidget* StartPage::makeWaysIn() {
  const auto way = [this](const char* icon, const QString& title, const QString& line, void (StartPage::*signal)()) {
    auto* card = new CardButton(iconOf(icon, kAccent), title, line, true);
    connect(card, &CardButton::clicked, this, signal);
    return waysIn_.emplace_back(card);
  };
  QWidget* ways = rowOf(
      {way("compare", tr("Compare the methods"),
           tr("Watch SMOP-S race DMOP as in the paper, and see what sampling saves. Or press F5."),
           &StartPage::comparisonRequested),
       way("design", tr("Optimise a design"),
           tr("Trade cost against performance. Start from a steel beam, and make it your own."),
           &StartPage::designRequested),
       way("fair", tr("Find a fair model"), tr("Open a table, and trade accuracy against the gap between its groups."),
           &StartPage::tableRequested)});
  ways->layout()->setSpacing(kPageMargin);
  return ways;
}

void StartPage::showEvent(QShowEvent* event) {
  if (event->spontaneous()) return;
  listRecentFiles();
  gallery_->setEntries(galleryEntries(model_));
}

void StartPage::listRecentFiles() {
  constexpr int kMostFiles = 3;
  auto& row = *static_cast<QBoxLayout*>(recent_->layout());
  while (QLayoutItem* item = row.takeAt(0)) {
    if (item->widget() != nullptr) item->widget()->deleteLater();
    delete item;
  }
  row.addStretch();
  const QStringList paths = Preferences().recentFiles().mid(0, kMostFiles);
  if (!paths.isEmpty()) row.addWidget(styledLabel(TextStyle::Caption, tr("Recent")));
  for (const QString& path : paths) {
    const QString name =
        fontMetrics().elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle, 8 * fontMetrics().height());
    QToolButton* button = toolButton("recentFile", menuText(name), {}, true);
    button->setToolButtonStyle(Qt::ToolButtonTextOnly);
    button->setToolTip(tooltipText(path));
    connect(button, &QToolButton::clicked, this, [this, path] { emit fileRequested(path); });
    row.addWidget(button);
    button->show();
  }
}

}  // namespace smop
