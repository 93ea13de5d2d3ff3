#include "ui/results/metrics_panel.h"

#include <QHeaderView>
#include <QScrollBar>

#include "ui/common/widgets.h"

namespace smop {
namespace {

std::vector<Cell> cellsOf(const ScoreColumn& column, const Scene& scene) {
  const Strings texts = columnTexts(column, scene.scores);
  // Under way the costs are level by design, and which is less only says whose round ended last.
  const bool allHaveEnded =
      std::ranges::all_of(scene.scores, [](const Score& score) { return score.stop || score.isImported; });
  const std::vector<bool> best = bestAmong(column, scene.scores);
  std::vector<Cell> cells;
  for (std::size_t row = 0; row < texts.size(); ++row) {
    const Score& score = scene.scores[row];
    const Metric metric = column.of(score);
    const std::string reason =
        score.isProvisional && score.front.points == 0 ? "a provisional front is not scored" : metric.whyUndefined;
    Cell& cell = cells.emplace_back(qt(texts[row]), metric.isDefined() ? metric.value : 0,
                                    metric.isDefined() ? column.help : QObject::tr("Undefined: %1.").arg(qt(reason)),
                                    best[row] && (allHaveEnded || !column.isCost));
    if (column.key == std::string_view("points") && scene.pointsLeft[row] < score.front.points) {
      cell.text = QObject::tr("%1 of %2").arg(qt(countText(scene.pointsLeft[row])), cell.text);
      cell.help = QObject::tr("Left by the filter. The metrics are those of the whole front.");
    }
  }
  return cells;
}

}  // namespace

MetricsPanel::MetricsPanel() : model_(new CellTableModel(this)), view_(tableView("metrics", tr("Metrics"), model_)) {
  view_->setSelectionMode(QAbstractItemView::NoSelection);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(view_);
}

void MetricsPanel::present(const Scene& scene) {
  std::vector<Cell> header{{tr("Method")}};
  std::vector<std::vector<Cell>> columns(1);
  for (const Score& score : scene.scores) columns.back().push_back({qt(score.name)});
  for (const ScoreColumn& column : scoreColumns(scene.task)) {
    header.push_back({column.label, kUndefined, column.help});
    columns.push_back(cellsOf(column, scene));
  }
  header.push_back({tr("End"), kUndefined, tr("Why the method stopped.")});
  columns.emplace_back();
  for (const Score& score : scene.scores)
    columns.back().push_back(score.stop ? Cell{nameOf(*score.stop).key, kUndefined, nameOf(*score.stop).phrase}
                                        : Cell());
  model_->setCells(std::move(header), static_cast<int>(scene.scores.size()),
                   [columns](int row, int at) { return columns[at][row]; });

  fitHeight();
}

void MetricsPanel::resizeEvent(QResizeEvent* /*event*/) { fitHeight(); }

void MetricsPanel::fitHeight() {
  const bool scrolls = view_->horizontalHeader()->length() > width();
  view_->setFixedHeight(view_->horizontalHeader()->sizeHint().height() + 4 +
                        (scrolls ? view_->horizontalScrollBar()->sizeHint().height() : 0) +
                        std::clamp(model_->rowCount(), 2, 5) * view_->verticalHeader()->defaultSectionSize());
}

}  // namespace smop
