#pragma once

#include <QLabel>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

#include "ui/plots/tracks.h"

namespace smop {

/// Scrubs or replays the shown runs' iterations or rounds. At its end it follows a live run.
class Timeline : public QWidget {
  Q_OBJECT

 public:
  Timeline();

  Index step() const { return isAtEnd_ ? kLastStep : slider_->value(); }
  void setSteps(Index last, Task task);
  void goToEnd();
  void setSecondsPerRound(double seconds) { secondsPerRound_ = seconds; }

 signals:
  void moved();

 private:
  void setPlaying(bool playing);
  void showPosition();

  QToolButton* play_;
  QSlider* slider_;
  QLabel* position_;
  QTimer ticks_;
  Task task_ = Task::Front;
  bool isAtEnd_ = true;
  double secondsPerRound_ = 0;
};

}  // namespace smop
