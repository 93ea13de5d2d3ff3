#include "ui/results/timeline.h"

#include "ui/common/theme.h"
#include "ui/common/widgets.h"

namespace smop {

Timeline::Timeline() : play_(new QToolButton), slider_(new QSlider(Qt::Horizontal)), position_(new QLabel) {
  play_->setObjectName("replay");
  play_->setText(tr("Replay"));
  play_->setToolTip(tr("Replay the shown runs at the chosen speed"));
  play_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  play_->setAutoRaise(true);
  slider_->setObjectName("timeline");
  slider_->setAccessibleName(tr("Timeline"));
  position_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("iteration 000 of 000")));
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(play_);
  layout->addWidget(slider_, 1);
  layout->addWidget(position_);

  connect(play_, &QToolButton::clicked, this, [this] { setPlaying(!ticks_.isActive()); });
  connect(&ticks_, &QTimer::timeout, this,
          [this] { slider_->setValue(slider_->value() + 1 + slider_->maximum() / 1000); });
  connect(slider_, &QSlider::valueChanged, this, [this](int value) {
    isAtEnd_ = value == slider_->maximum();
    if (isAtEnd_) setPlaying(false);
    showPosition();
    emit moved();
  });
  setPlaying(false);
  setSteps(0, Task::Front);
}

void Timeline::setSteps(Index last, Task task) {
  const QSignalBlocker quiet(slider_);
  task_ = task;
  slider_->setRange(last > 0 ? 1 : 0, static_cast<int>(last));
  if (isAtEnd_) slider_->setValue(slider_->maximum());
  setEnabled(last > 1);
  showPosition();
}

void Timeline::goToEnd() {
  isAtEnd_ = true;
  setPlaying(false);
}

void Timeline::setPlaying(bool playing) {
  if (playing && isAtEnd_) slider_->setValue(slider_->minimum());
  const double seconds = std::max(0.1, secondsPerRound_) / (task_ == Task::Front ? 1 : 4);
  playing ? ticks_.start(qRound(1000 * seconds)) : ticks_.stop();
  play_->setIcon(iconOf(playing ? Glyph::Pause : Glyph::Play));
}

void Timeline::showPosition() {
  const QString pattern = task_ == Task::Front ? tr("round %1 of %2") : tr("iteration %1 of %2");
  position_->setText(slider_->maximum() == 0 ? QString() : pattern.arg(slider_->value()).arg(slider_->maximum()));
}

}  // namespace smop
