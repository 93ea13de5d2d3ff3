#include "ui/dialogs/column_preview.h"

#include <QHeaderView>

#include "ui/common/widgets.h"

namespace smop {

ColumnPreview::ColumnPreview(SpecModel& model)
    : model_(model),
      cells_(new CellTableModel(this)),
      view_(tableView("preview", tr("The first rows; the menu key changes how a column is used"), cells_)),
      menu_(new QMenu(this)) {
  menu_->setObjectName("columnUses");
  view_->setSelectionBehavior(QAbstractItemView::SelectItems);
  view_->setContextMenuPolicy(Qt::CustomContextMenu);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(view_);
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
  const std::string label = preview.problem ? preview.problem->features->encoding.labelName : preview.options.label;
  const std::string group = splitGroupRule(preview.options.group, names_).column;
  std::vector<Cell> header;
  for (std::size_t c = 0; c < names_.size(); ++c) {
    std::string use = preview.columnKinds[c];
    if (use != nameOf(ColumnKind::Number) && use != nameOf(ColumnKind::Category)) use += ", left out";
    if (isLeftOut(names_[c])) use = "left out";
    if (names_[c] == label || (label.empty() && isTable_ && c + 1 == names_.size())) use = "label";
    if (names_[c] == group) use += ", groups";
    header.push_back({qt(names_[c] + "\n" + use + " ▾"), kUndefined, tr("Click to change how this column is used.")});
  }
  cells_->setCells(std::move(header), static_cast<int>(preview.rows.size()),
                   [rows = preview.rows](int row, int column) { return Cell{qt(rows[row][column])}; });
}

bool ColumnPreview::isLeftOut(const std::string& column) const {
  return std::ranges::count(dropped_, column) + std::ranges::count(split(join(dropped_, ","), ','), column) > 0;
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
  menu_->addSeparator();
  menu_->addAction(tr("Use as &detected"), this, [this, name] { setUse(name, ""); });
  menu_->addAction(tr("Use as &numbers"), this, [this, name] { setUse(name, "numeric"); })->setEnabled(isTable_);
  menu_->addAction(tr("Use as &categories"), this, [this, name] { setUse(name, "categorical"); })->setEnabled(isTable_);
  menu_->addAction(tr("&Leave out"), this, [this, name] { setUse(name, "drop"); });
  menu_->popup(at);
}

void ColumnPreview::setUse(const std::string& column, const char* list) {
  RunSpec spec = model_.spec();
  for (const std::string name : {"numeric", "categorical", "drop"}) {
    Strings columns;
    for (const std::string& entry : findOption(name).get(spec)) {
      std::ranges::move(std::ranges::count(names_, entry) > 0 ? Strings{entry} : split(entry, ','),
                        std::back_inserter(columns));
    }
    std::erase(columns, column);
    if (name == list) columns.push_back(column);
    findOption(name).set(spec, columns);
  }
  model_.setProblem(spec.problem);
}

}  // namespace smop
