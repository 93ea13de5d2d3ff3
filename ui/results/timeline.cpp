#include "ui/results/timeline.h"

#include <cmath>

#include "ui/common/flat_style.h"
#include "ui/common/icons.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

/// Of the slider, for a clock of cost.
constexpr int kNotches = 1000;

}  // namespace

Timeline::Timeline()
    : play_(toolButton("replay", tr("Replay"), "play", false)),
      clocks_(
          comboBox("clock", tr("Compare the methods"), {tr("Step by step"), tr("At equal FEV"), tr("At equal time")})),
      slider_(new QSlider(Qt::Horizontal)),
      position_(styledLabel(TextStyle::Caption)) {
  clocks_->setProperty(FlatStyle::kBare, true);
  position_->setWordWrap(false);
  position_->setToolTip(tr("Each method is shown after the last round or iteration that it had ended by then."));
  clocks_->setToolTip(
      tr("What the methods have spent equally much of, while they run and in a replay, and what the small plots are "
         "drawn against.\nFEV counts the terms evaluated."));
  clocks_->setCurrentIndex(static_cast<int>(Clock::Fev));
  slider_->setObjectName("timeline");
  slider_->setAccessibleName(tr("Timeline"));
  position_->setMinimumWidth(position_->fontMetrics().horizontalAdvance(tr("as of 000,000,000 FEV")));
  position_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(play_);
  layout->addWidget(slider_, 1);
  layout->addWidget(position_);
  layout->addWidget(clocks_);

  connect(play_, &QToolButton::clicked, this, [this] { setPlaying(!ticks_.isActive()); });
  connect(&ticks_, &QTimer::timeout, this, [this] { slider_->setValue(slider_->value() + notchesPerTick_); });
  connect(clocks_, &QComboBox::currentIndexChanged, this, [this] {
    reading_ = kInfinity;
    setPlaying(false);
    emit clockChosen(clock());
    emit moved();
  });
  connect(slider_, &QSlider::valueChanged, this, [this](int value) {
    reading_ = value == slider_->maximum() ? kInfinity : clock() == Clock::Steps ? value : end_ * value / kNotches;
    if (value == slider_->maximum()) setPlaying(false);
    showPosition();
    emit moved();
  });
  setPlaying(false);
  setEnd(0, Task::Front);
}

Moment Timeline::moment() const { return {clock(), reading_}; }

void Timeline::setClock(Clock clock) { clocks_->setCurrentIndex(static_cast<int>(clock)); }

void Timeline::setEnd(double end, Task task) {
  const QSignalBlocker quiet(slider_);
  const bool bySteps = clock() == Clock::Steps;
  task_ = task;
  end_ = bySteps ? std::floor(end) : end;
  clocks_->setItemText(0, task == Task::Front ? tr("Round by round") : tr("Step by step"));
  slider_->setRange(bySteps && end_ > 0 ? 1 : 0, bySteps ? static_cast<int>(end_) : kNotches);
  slider_->setSingleStep(bySteps ? 1 : kNotches / 100);
  slider_->setPageStep(std::max(1, slider_->maximum() / 10));
  slider_->setValue(reading_ >= end_
                        ? slider_->maximum()
                        : std::min(slider_->maximum() - 1, qRound(bySteps ? reading_ : kNotches * reading_ / end_)));
  for (QWidget* widget : std::initializer_list<QWidget*>{play_, slider_}) widget->setEnabled(end_ > (bySteps ? 1 : 0));
  showPosition();
}

void Timeline::goToEnd() {
  setPlaying(false);
  if (!std::isinf(std::exchange(reading_, kInfinity))) emit moved();
}

void Timeline::setPlaying(bool playing) {
  constexpr double kLeastSecondsPerRound = 0.1;
  constexpr double kRoundsPerRace = 36;
  constexpr double kSecondsPerFrame = 0.04;
  if (playing && std::isinf(reading_)) slider_->setValue(slider_->minimum());
  const double perRound = std::max(kLeastSecondsPerRound, secondsPerRound_);
  const bool bySteps = clock() == Clock::Steps;
  notchesPerTick_ = bySteps ? 1 + slider_->maximum() / kNotches
                            : std::max(1, qRound(kNotches * kSecondsPerFrame / (kRoundsPerRace * perRound)));
  const double seconds = bySteps ? perRound / (task_ == Task::Front ? 1 : 4) : kSecondsPerFrame;
  playing ? ticks_.start(qRound(1000 * seconds)) : ticks_.stop();
  play_->setIcon(iconOf(playing ? "pause" : "play"));
}

void Timeline::showPosition() {
  const auto text = [this](double reading) {
    return qt(clock() == Clock::Seconds ? notationText(reading, false, 3) : countText(std::llround(reading)));
  };
  const std::array patterns{task_ == Task::Front ? tr("round %1") : tr("iteration %1"), tr("as of %1 FEV"),
                            tr("as of %1 s")};
  position_->setText(end_ == 0 ? QString() : patterns[clocks_->currentIndex()].arg(text(std::min(reading_, end_))));
}

}  // namespace smop
