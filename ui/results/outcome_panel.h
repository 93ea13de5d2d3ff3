#pragma once

#include <QComboBox>
#include <QLabel>

#include "ui/results/scene_feed.h"

namespace smop {

/// The histogram of the chosen point's outcome, and its chance of failure. It hides where nothing is random.
class OutcomePanel : public QWidget {
  Q_OBJECT

 public:
  /// It is kept up to date while the card is in view.
  explicit OutcomePanel(QWidget* card);
  void present(const ShownRun& run, std::optional<PointRef> point);

 private:
  SceneRequest describeScene() const;
  void showScene();

  ShownRun run_;
  std::optional<PointRef> point_;
  QComboBox* which_;
  FigureView* histogram_;
  QLabel* text_;
  SceneFeed* feed_;
};

}  // namespace smop
