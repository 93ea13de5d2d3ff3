#include "ui/results/phase_bar.h"

#include <QPainter>
#include <ranges>

#include "ui/charts/plot_style.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

struct PhaseLook {
  const char* name;
  const char* purpose;
  float darkness;  ///< Neighbours differ much, so that they part in greyscale too.
};

constexpr std::array<PhaseLook, kPhaseKeys.size()> kPhaseLooks{{
    {"ends", "finding each objective's least value", 0.86F},
    {"outline", "a first few points between the ends", 0.34F},
    {"search", "looking for better fronts", 0.68F},
    {"move", "moving the points from a sample to all terms", 0.26F},
    {"fit", "the nodes that the front is interpolated from", 0.4F},
    {"fill", "filling the widest gaps", 0.18F},
    {"iterate", "the trust-region iterations", 0.5F},
    {"select", "judging the new points on all terms", 0.22F},
}};

const PhaseLook& lookOf(Phase phase) { return kPhaseLooks[static_cast<std::size_t>(phase)]; }

std::vector<Phase> phasesOf(const Score& score) {
  std::vector<Phase> phases;
  for (std::size_t k = 0; k < kPhaseLooks.size(); ++k) {
    if (score.spending.fev.counts[k] > 0) phases.push_back(static_cast<Phase>(k));
  }
  return phases;
}

double largestFev(const std::vector<Score>& scores) {
  std::int64_t largest = 1;
  for (const Score& score : scores) largest = std::max(largest, score.work.fev);
  return static_cast<double>(largest);
}

}  // namespace

void PhaseBars::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
  QStyledItemDelegate::paint(painter, option, index);
  if (index.row() >= std::ssize(scores_)) return;
  const Score& score = scores_[index.row()];
  const PlotStyle style = PlotStyle::of(option.palette);
  const QFontMetricsF metrics(fontOf(TextStyle::Caption));
  const double number = 1.15 * option.fontMetrics.horizontalAdvance(qt(countText(std::llround(largestFev(scores_)))));
  const QRectF room = QRectF(option.rect).adjusted(kPageMargin, 3, -number - kSpacing, -3);
  const double whole = std::max(largestFev(scores_), fevAllowed_);
  const auto widthOf = [&](auto fev) { return room.width() * static_cast<double>(fev) / whole; };
  painter->save();
  painter->setFont(fontOf(TextStyle::Caption));
  QRectF part(room.topLeft(), QSizeF(0, room.height()));
  // An old workspace knows no phases.
  if (phasesOf(score).empty()) painter->fillRect(part.adjusted(0, 0, widthOf(score.work.fev), 0), style.tint(0.4F));
  if (score.work.fev > 0) painter->fillRect(part.adjusted(0, 0, 1, 0), style.tint(0.5F));  // However little it is.
  for (const Phase phase : phasesOf(score)) {
    const auto& [name, purpose, darkness] = lookOf(phase);
    part = {part.topRight(), QSizeF(widthOf(score.spending.fev[phase]), room.height())};
    painter->fillRect(part.adjusted(0, 0, part.width() > 4 ? -1 : 0, 0), style.tint(darkness));
    painter->setPen(darkness >= 0.5F ? style.paper : style.ink);
    if (part.width() > metrics.horizontalAdvance(name) + kSpacing) painter->drawText(part, Qt::AlignCenter, name);
  }
  if (const QRectF open(part.topRight(), QPointF(room.left() + widthOf(fevAllowed_), room.bottom()));
      !score.hasEnded() && open.width() > 2) {
    const QString text = QObject::tr("under way");
    painter->setPen(QPen(style.tint(0.35F), 1, Qt::DotLine));
    painter->drawRect(open.adjusted(0, 0, -1, -1));
    painter->setPen(option.palette.color(kQuietText));
    if (open.width() > metrics.horizontalAdvance(text) + kSpacing) painter->drawText(open, Qt::AlignCenter, text);
  }
  painter->restore();
}

PhaseLegend::PhaseLegend() {
  setAccessibleName(tr("Phases of the FEV"));
  setFont(fontOf(TextStyle::Caption));
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
}

void PhaseLegend::setScores(const std::vector<Score>& scores) {
  constexpr double kLeastSeenShare = 0.01;
  phases_.clear();
  QStringList lines;
  for (std::size_t k = 0; k < kPhaseLooks.size(); ++k) {
    if (std::ranges::none_of(scores, [&](const Score& score) {
          return static_cast<double>(score.spending.fev.counts[k]) > kLeastSeenShare * largestFev(scores);
        }))
      continue;
    phases_.push_back(static_cast<Phase>(k));
    lines << kPhaseLooks[k].name + QString(": ") + kPhaseLooks[k].purpose;
  }
  if (phases_.size() < 2) phases_.clear();
  setToolTip(lines.join('\n'));
  setAccessibleDescription(toolTip());
  update();
}

void PhaseLegend::paintEvent(QPaintEvent* /*event*/) {
  constexpr int kSwatch = 9;
  QPainter painter(this);
  painter.setPen(palette().color(kQuietText));
  int right = width() - kSpacing / 2;
  for (const Phase phase : std::views::reverse(phases_)) {
    right -= fontMetrics().horizontalAdvance(lookOf(phase).name);
    painter.drawText(QRect(right, 0, width(), height()), Qt::AlignVCenter, lookOf(phase).name);
    right -= kSwatch + kSpacing / 2;
    painter.fillRect(right, (height() - kSwatch) / 2, kSwatch, kSwatch,
                     PlotStyle::of(palette()).tint(lookOf(phase).darkness));
    right -= kSpacing + kSpacing / 2;
  }
  const QString lead =
      phases_.empty() ? tr("FEV counts function evaluations") : tr("Function evaluations (FEV), by phase:");
  if (fontMetrics().horizontalAdvance(lead) < right)
    painter.drawText(QRect(0, 0, right, height()), Qt::AlignVCenter | Qt::AlignRight, lead);
}

QString describePhases(const Score& score) {
  QStringList lines;
  for (const Phase phase : phasesOf(score))
    lines << QString("%1: %2, for %3")
                 .arg(lookOf(phase).name, qt(countText(score.spending.fev[phase])), lookOf(phase).purpose);
  return lines.join('\n');
}

}  // namespace smop
