#include "ui/dialogs/column_preview.h"

#include <QHeaderView>
#include <QTabBar>
#include <QTabWidget>

#include "core/io/column_table.h"
#include "ui/common/control_names.h"
#include "ui/common/widgets.h"

namespace smop {

ColumnPreview::ColumnPreview(SpecModel& model)
    : model_(model),
      cells_(new CellTableModel(this)),
      roles_(new CellTableModel(this)),
      view_(tableView("preview", tr("The first rows; the menu key changes how a column is used"), cells_)),
      menu_(new QMenu(this)) {
  menu_->setObjectName("columnUses");
  view_->setSelectionBehavior(QAbstractItemView::SelectItems);
  view_->setContextMenuPolicy(Qt::CustomContextMenu);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  QTableView* record = tableView("columnRoles", tr("Each column's kind and use, and why"), roles_);
  record->setContextMenuPolicy(Qt::CustomContextMenu);
  record->horizontalHeader()->setStretchLastSection(true);
  record->horizontalHeader()->setMaximumSectionSize(2000);  // A reason is to be read to its end.

  const auto offerForRow = [this, record] {
    offerUses(record->currentIndex().row(),
              record->viewport()->mapToGlobal(record->visualRect(record->currentIndex()).bottomLeft()));
  };
  connect(record, &QTableView::activated, this, offerForRow);
  connect(record, &QWidget::customContextMenuRequested, this, offerForRow);
  auto* tabs = new QTabWidget;
  tabs->setObjectName("previewPages");
  tabs->setDocumentMode(true);
  for (QWidget* widget : std::initializer_list<QWidget*>{tabs, tabs->tabBar()})
    widget->setAccessibleName(tr("Preview"));
  tabs->addTab(view_, tr("Rows"));
  tabs->addTab(record, tr("Columns"));
  layout->addWidget(tabs);
  const auto below = [this](int column) {
    return view_->viewport()->mapToGlobal(QPoint(view_->columnViewportPosition(column), 0));
  };
  connect(view_->horizontalHeader(), &QHeaderView::sectionClicked, this,
          [this, below](int column) { offerUses(column, below(column)); });
  connect(view_, &QWidget::customContextMenuRequested, this,
          [this, below] { offerUses(view_->currentIndex().column(), below(view_->currentIndex().column())); });
}

void ColumnPreview::present(const ImportPreview& preview) {
  names_ = preview.columnNames;
  isTable_ = preview.file && !preview.file->libsvm;
  dropped_ = preview.options.drop;
  kept_ = preview.options.keep;
  std::vector<Cell> header;
  for (std::size_t c = 0; c < names_.size(); ++c) {
    ColumnRole role{.name = names_[c],
                    .reason = "it holds numbers",
                    .use = isLeftOut(names_[c]) ? ColumnUse::LeftOut : ColumnUse::Feature};
    if (c < preview.roles.size()) role = preview.roles[c];
    const bool isDoubtful = role.isUsed() && !(role.remarks.empty() && role.leak.empty());
    const std::string use =
        role.use == ColumnUse::Feature ? role.kindText() + (role.formsGroups ? ", groups" : "") : role.useText();
    header.push_back({qt(role.name + "\n" + (isDoubtful ? "⚠ " : "") + use + " ▾"), kUndefined,
                      withControlNames(qt(role.kindText() + ": " + role.why() + ".\n")) +
                          tr("Click to change how this column is used.")});
  }
  const TextTable record = columnTable(preview.roles);
  std::vector<Cell> titles;
  for (const std::string& title : record.header) titles.push_back({qt(title)});
  roles_->setCells(std::move(titles), static_cast<int>(record.rows.size()), [record](int row, int column) {
    const QString why = withControlNames(qt(record.rows[row].back()));
    return Cell{column + 1 == std::ssize(record.header) ? why : qt(record.rows[row][column]), kUndefined, why};
  });
  cells_->setCells(std::move(header), static_cast<int>(preview.rows.size()),
                   [rows = preview.rows](int row, int column) { return Cell{qt(rows[row][column])}; });
}

bool ColumnPreview::isLeftOut(const std::string& column) const {
  const auto isIn = [&](const Strings& lists) {
    return std::ranges::count(lists, column) + std::ranges::count(split(join(lists, ","), ','), column) > 0;
  };
  return isIn(dropped_) || (!kept_.empty() && !isIn(kept_));
}

void ColumnPreview::offerUses(int column, QPoint at) {
  if (column < 0 || column >= std::ssize(names_)) return;
  const std::string name = names_[column];
  menu_->clear();
  menu_->addAction(tr("Form the &groups"), this, [this, name] { model_.set("group", {name}); });
  menu_->addAction(tr("&Predict this"), this, [this, name] {
    ProblemSpec problem = model_.spec().problem;
    problem.data.label = name;
    problem.data.positive = problem.data.negative = "";
    model_.setProblem(problem);
  });
  menu_->addAction(tr("&Weigh the rows by this"), this, [this, name] { model_.set("weights", {name}); });
  menu_->addSeparator();
  menu_->addAction(tr("Use as &detected"), this, [this, name] { setUse(name, ""); });
  menu_->addAction(tr("Use as &numbers"), this, [this, name] { setUse(name, "numeric"); })->setEnabled(isTable_);
  menu_->addAction(tr("Use as &categories"), this, [this, name] { setUse(name, "categorical"); })->setEnabled(isTable_);
  menu_->addAction(tr("&Leave out"), this, [this, name] { setUse(name, "drop"); });
  menu_->popup(at);
}

void ColumnPreview::setUse(const std::string& column, const char* list) {
  RunSpec spec = model_.spec();
  for (const std::string name : {"numeric", "categorical", "drop", "keep"}) {
    Strings columns;
    for (const std::string& entry : findOption(name).get(spec)) {
      std::ranges::move(std::ranges::count(names_, entry) > 0 ? Strings{entry} : split(entry, ','),
                        std::back_inserter(columns));
    }
    std::erase(columns, column);
    // Where only some are kept, a column that is used has to be among them.
    if (name == list || (name == "keep" && !kept_.empty())) columns.push_back(column);
    findOption(name).set(spec, columns);
  }
  if (spec.problem.data.weights == column) spec.problem.data.weights.clear();
  model_.setProblem(spec.problem);
}

}  // namespace smop
