#pragma once

#include <QComboBox>
#include <QLabel>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

#include "ui/plots/tracks.h"

namespace smop {

/// Scrubs or replays the shown runs, at equal cost or step by step. At its end it follows a live run.
class Timeline : public QWidget {
  Q_OBJECT

 public:
  Timeline();

  Moment moment() const;
  void setClock(Clock clock);
  /// The clock's last reading.
  void setEnd(double end, Task task);
  void goToEnd();
  void setSecondsPerRound(double seconds) { secondsPerRound_ = seconds; }

 signals:
  void moved();
  void clockChosen(smop::Clock clock);

 private:
  Clock clock() const { return static_cast<Clock>(clocks_->currentIndex()); }
  void setPlaying(bool playing);
  void showPosition();

  QToolButton* play_;
  QComboBox* clocks_;
  QSlider* slider_;
  QLabel* position_;
  QTimer ticks_;
  Task task_ = Task::Front;
  double end_ = 0;
  double reading_ = kInfinity;  ///< Infinite at the end.
  int notchesPerTick_ = 1;
  double secondsPerRound_ = 0;
};

}  // namespace smop
