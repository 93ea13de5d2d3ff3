#include "ui/results/metrics_panel.h"

#include <QHeaderView>
#include <QScrollBar>
#include <numeric>

#include "ui/common/widgets.h"

namespace smop {
namespace {

/// With the method's name that makes eight columns.
Strings columnKeys(Task task, bool showsAll) {
  Strings keys = task == Task::Front ? Strings{"points", "purity", "gamma", "delta", "hypervolume", "seconds", "fev"}
                                     : Strings{"iterations", "omega", "seconds", "fev"};
  for (const ScoreColumn& column : scoreColumns(task)) {
    if (showsAll && std::ranges::count(keys, column.key) == 0) keys.emplace_back(column.key);
  }
  return keys;
}

bool hasSomethingToSay(const ScoreColumn& column, const std::vector<Score>& scores) {
  return std::ranges::any_of(scores, [&](const Score& score) {
    const Metric metric = column.of(score);
    const bool isUnused = column.isCost && metric.value == 0 && score.work.fev > 0;
    return !score.hasEnded() || (metric.isDefined() && !isUnused);
  });
}

void addToPoints(Cell& cell, const Score& score, Index left, bool showsAll) {
  if (left < score.front.points) {
    cell.text = QObject::tr("%1 of %2").arg(qt(countText(left)), cell.text);
    cell.help = QObject::tr("Left by the filter. The metrics are those of the whole front.");
  } else if (!showsAll && score.front.distinct < score.front.points) {
    cell.text += " (" + qt(countText(score.front.distinct)) + ")";
  }
}

std::vector<Cell> cellsOf(const ScoreColumn& column, const Scene& scene, bool showsAll) {
  const std::string_view key = column.key;
  const Strings texts = columnTexts(column, scene.scores);
  // Under way the costs are level by design, and which is less only says whose round ended last.
  const bool allHaveEnded = std::ranges::all_of(
      scene.scores, [](const Score& score) { return score.hasEnded() && score.stop != StopReason::Request; });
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
    if (key == "points") addToPoints(cell, score, scene.pointsLeft[row], showsAll);
    if (key == "fev" && metric.isDefined()) cell.help = describePhases(score);
    // A clock's last digits are noise.
    if (key == "seconds" && metric.isDefined()) cell.text = qt(notationText(metric.value, false, 2));
  }
  return cells;
}

}  // namespace

MetricsPanel::MetricsPanel()
    : model_(new CellTableModel(this)),
      view_(plainTableView("metrics", tr("Metrics"), model_)),
      bars_(new PhaseBars(this)),
      phases_(new PhaseLegend),
      reference_(styledLabel(TextStyle::Caption, {}, "reference")),
      more_(foldButton("moreMetrics", tr("More columns"), reference_)) {
  view_->setSelectionMode(QAbstractItemView::NoSelection);
  view_->horizontalHeader()->setMaximumSectionSize(-1);
  reference_->setToolTip(
      tr("What Δ, hypervolume and IGD are measured against. Only a built-in problem has a known front."));
  more_->setFont(fontOf(TextStyle::Caption));
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addWidget(view_);
  layout->addWidget(rowOf({more_, reference_, phases_}));
  connect(more_, &QToolButton::toggled, this, &MetricsPanel::tabulate);
}

void MetricsPanel::present(const Scene& scene) {
  if (!std::ranges::equal(scene.scores, scene_.scores, {}, &Score::run, &Score::run)) widths_.clear();
  scene_ = {.task = scene.task, .scores = scene.scores, .pointsLeft = scene.pointsLeft};
  const bool isKnown = !scene.scores.empty() && scene.scores.front().reference == "known";
  reference_->setText(scene.task == Task::Solve ? QString()
                      : isKnown                 ? tr("Reference: the known front")
                                                : tr("Reference: the fronts pooled"));
  bars_->setScores(scene.scores, scene.fevAllowed);
  phases_->setScores(scene.scores);
  tabulate();
}

void MetricsPanel::tabulate() {
  const bool showsAll = more_->isChecked();
  std::vector<Cell> header{{tr("Method")}};
  std::vector<std::vector<Cell>> columns(1);
  for (const Score& score : scene_.scores) columns.back().push_back({qt(score.name)});
  for (const std::string& key : columnKeys(scene_.task, showsAll)) {
    const ScoreColumn& column = scoreColumn(scene_.task, key);
    if (!hasSomethingToSay(column, scene_.scores)) continue;
    header.push_back({column.label, kUndefined, column.help});
    columns.push_back(cellsOf(column, scene_, showsAll));
    if (key == "points" &&
        std::ranges::any_of(columns.back(), [](const Cell& cell) { return cell.text.endsWith(')'); }))
      header.back().text = tr("Points (distinct)");
  }
  if (showsAll) {
    header.push_back({tr("End"), kUndefined, tr("Why the method stopped.")});
    columns.emplace_back();
    for (const Score& score : scene_.scores)
      columns.back().push_back(score.stop ? Cell{nameOf(*score.stop).key, kUndefined, nameOf(*score.stop).phrase}
                                          : Cell());
  }
  for (int column = 0; column < std::ssize(header); ++column)
    view_->setItemDelegateForColumn(column, header[column].text == "FEV" ? bars_ : nullptr);
  model_->setCells(std::move(header), static_cast<int>(scene_.scores.size()),
                   [columns](int row, int at) { return columns[at][row]; });
  if (std::ssize(widths_) != model_->columnCount()) widths_.assign(model_->columnCount(), 0);
  for (int column = 0; column < model_->columnCount(); ++column)
    widths_[column] = std::max(widths_[column], view_->columnWidth(column));
  fit();
}

void MetricsPanel::resizeEvent(QResizeEvent* /*event*/) { fit(); }

void MetricsPanel::fit() {
  constexpr int kShortestBar = 40;
  constexpr int kMostRows = 5;
  constexpr int kRoomyBar = 260;
  const int scrollBar = model_->rowCount() > kMostRows ? view_->verticalScrollBar()->sizeHint().width() : 0;
  const int spare = width() - scrollBar - std::reduce(widths_.begin(), widths_.end());
  const int padding = std::clamp((spare - kRoomyBar) / std::max(1, model_->columnCount()), 0, kPageMargin);
  const int bar = std::max(kShortestBar, spare - padding * model_->columnCount());
  int taken = 0;
  for (int column = 0; column < std::ssize(widths_); ++column) {
    view_->setColumnWidth(column,
                          widths_[column] + padding + (view_->itemDelegateForColumn(column) == bars_ ? bar : 0));
    taken += view_->columnWidth(column);
  }
  view_->setFixedHeight(view_->horizontalHeader()->sizeHint().height() +
                        (taken > width() ? view_->horizontalScrollBar()->sizeHint().height() : 0) +
                        std::min(model_->rowCount(), kMostRows) * view_->verticalHeader()->defaultSectionSize());
}

}  // namespace smop
