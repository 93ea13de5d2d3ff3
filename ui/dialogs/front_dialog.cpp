#include "ui/dialogs/front_dialog.h"

#include <QFileInfo>
#include <QHeaderView>

#include "ui/common/banner.h"
#include "ui/common/control_names.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

constexpr int kUsedTick = 0;
constexpr int kMaximisedTick = 1;

}  // namespace

FrontDialog::FrontDialog(const QString& path, QWidget* parent)
    : QDialog(parent),
      path_(path.toStdString()),
      columns_(new QTreeWidget),
      rows_(new CellTableModel(this)),
      outcome_(plainLabel()) {
  setWindowTitle(tr("Import %1").arg(QFileInfo(path).fileName()));
  setAttribute(Qt::WA_DeleteOnClose);
  resize(QSize(900, 480).boundedTo(parent->size()));
  outcome_->setObjectName("frontOutcome");
  columns_->setObjectName("frontColumns");
  columns_->setAccessibleName(tr("Objectives"));
  columns_->setHeaderLabels({tr("Objective"), tr("Maximised")});
  columns_->setRootIsDecorated(false);
  columns_->setSelectionBehavior(QAbstractItemView::SelectItems);
  columns_->header()->setStretchLastSection(false);
  columns_->header()->setSectionResizeMode(kUsedTick, QHeaderView::Stretch);
  QComboBox* header = comboBox("frontHeader", tr("First row"),
                               {tr("First row: automatic"), tr("First row: names"), tr("First row: a point")});
  QDialogButtonBox* buttons = okCancelButtons(this, tr("Import"));
  ok_ = buttons->button(QDialogButtonBox::Ok);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(
      splitterOf("frontSplit", Qt::Horizontal,
                 {{columnOf({columns_, header}, 0), 1}, {tableView("frontRows", tr("The file's rows"), rows_), 2}}),
      1);
  layout->addWidget(outcome_);
  layout->addWidget(buttons);

  connect(header, &QComboBox::activated, this, [this](int row) { readFile(static_cast<HeaderRow>(row)); });
  connect(columns_, &QTreeWidget::itemChanged, this, &FrontDialog::tryColumns);
  connect(&job_, &BackgroundJob::progressed, this,
          [this](const QString& stage) { presentOutcome(stage + "…", false); });
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) { presentOutcome(message, true); });
  readFile(HeaderRow::Automatic);
}

void FrontDialog::readFile(HeaderRow header) {
  ok_->setEnabled(false);
  columns_->clear();
  rows_->clear();
  job_.start(
      [path = path_, header](const Monitor& monitor) {
        auto file = std::make_shared<const FrontFile>(FrontFile::read(path, header, monitor));
        return std::pair(file, file->likelyObjectives(monitor));
      },
      [this](const auto& read) {
        file_ = read.first;
        presentFile(read.second);
        tryColumns();
      });
}

void FrontDialog::presentFile(const std::vector<Index>& likely) {
  constexpr Index kMostColumns = 2000;
  const Table& table = file_->file.table;
  std::vector<Cell> header;
  for (Index column = 0; column < std::min(table.columnCount(), kMostColumns); ++column) {
    header.push_back({qt(table.names[column])});
    auto* item = new QTreeWidgetItem({header.back().text});
    item->setCheckState(kUsedTick, std::ranges::count(likely, column) > 0 ? Qt::Checked : Qt::Unchecked);
    item->setCheckState(kMaximisedTick, Qt::Unchecked);
    columns_->addTopLevelItem(item);
  }
  rows_->setCells(std::move(header), static_cast<int>(table.rowCount()), [file = file_](int row, int column) {
    return Cell{qt(std::string(file->file.table.cell(row, column)))};
  });
}

void FrontDialog::tryColumns() {
  ok_->setEnabled(false);
  FrontColumns chosen;
  for (int column = 0; column < columns_->topLevelItemCount(); ++column) {
    const QTreeWidgetItem& item = *columns_->topLevelItem(column);
    if (item.checkState(kUsedTick) != Qt::Checked) continue;
    chosen.objectives.push_back(file_->file.table.names[column]);
    if (item.checkState(kMaximisedTick) == Qt::Checked) chosen.maximised.push_back(chosen.objectives.back());
  }
  if (chosen.objectives.size() < 2) {
    job_.abandon();
    presentOutcome(tr("Tick two columns or more."), false);
    return;
  }
  job_.start(
      [file = file_, chosen](const Monitor& monitor) mutable {
        // Found columns keep their own order, as when f2 stands before f1.
        Strings found;
        for (const Index column : file->likelyObjectives(monitor)) found.push_back(file->file.table.names[column]);
        if (std::ranges::is_permutation(found, chosen.objectives)) chosen.objectives = found;
        return file->fronts(chosen, monitor);
      },
      [this](std::vector<RunResult> fronts) {
        fronts_ = std::move(fronts);
        presentOutcome(qt(join(fronts_.front().problem.notices, " ")), false);
        ok_->setEnabled(true);
      });
}

void FrontDialog::presentOutcome(const QString& text, bool isFault) {
  outcome_->setText(withControlNames(text).replace("“Header”", "“First row”"));
  showAsFault(*outcome_, isFault);
}

void importFronts(QWidget* window, const QString& path, RunListModel& runs) {
  if (path.isEmpty()) return;
  auto* dialog = new FrontDialog(path, window);
  QObject::connect(dialog, &QDialog::accepted, &runs, [window, dialog, &runs] {
    const Index q = dialog->fronts().front().problem.objectiveCount();
    const bool standsAlone = runs.leading() != nullptr && runs.leading()->run.result->problem.objectiveCount() != q;
    Index points = 0;
    for (const RunResult& front : dialog->fronts()) {
      points += front.methods.front().front.size();
      runs.add({front.methods.front().name, std::make_shared<const RunResult>(front)});
    }
    Banner::of(window).inform(
        qt("Imported " + countText(points, "point") + " with " + countText(q, "objective") + "." +
           (standsAlone ? " The runs on screen have another number, so it is shown alone." : "")));
  });
  dialog->open();
}

}  // namespace smop
