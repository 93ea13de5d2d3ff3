#pragma once

#include <QButtonGroup>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QTabBar>
#include <QToolButton>

#include "ui/control/launcher.h"

namespace smop {

enum class Screen : std::uint8_t { Start, Compare, Result };

/// The row above every screen: what is shown, its presets, Run, progress, and the way to the other screens.
class HeaderBar : public QWidget {
  Q_OBJECT

 public:
  HeaderBar();

  /// Run is always there. The others come and go as they are enabled.
  void setRunActions(QAction* run, const std::vector<QAction*>& others);
  void setExportMenu(QMenu* menu);
  void setScreen(Screen screen);
  void setTitle(const QString& title);
  /// Run names this, where it is not what the title names.
  void setProblemToRun(const QString& title);
  /// None hides the choice.
  void setPresets(std::optional<Launcher::Presets> presets);
  /// A negative share is unknown, and an empty status is none.
  void setProgress(const QString& status, double share);

 signals:
  void screenChosen(smop::Screen screen);
  void presetsChosen(smop::Launcher::Presets presets);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  QWidget* makePresets();
  void elideTexts();
  void labelRun();

  QLabel* title_;
  QButtonGroup* presetButtons_;
  QWidget* presets_;
  QWidget* runControls_;
  QLabel* status_;
  QTabBar* screens_;
  QToolButton* export_;
  QAction* run_ = nullptr;
  QPushButton* runButton_ = nullptr;
  QString problemToRun_;
  QString titleText_;
  QString statusText_;
  double share_ = 0;
};

}  // namespace smop
