#pragma once

#include <QMessageBox>
#include <deque>

#include "tests/support/fixtures.h"
#include "ui/common/widgets.h"
#include "ui/main_window.h"

namespace smop::test {

/// Long enough for a loaded machine under a sanitizer. It bounds a hang, and measures nothing.
inline constexpr int kPatience = 60'000;

/// A shown main window, worked through its widgets as a user would. A widget that is missing, hidden or disabled
/// throws, which fails the test.
class Driver {
 public:
  /// On Compare with these settings, and with all columns. Without any, as a newcomer finds it.
  explicit Driver(const std::string& words = "problem=FF1 samples=10 points=200");

  MainWindow window{2};

  /// The visible one, if several have the name.
  template <typename Widget>
  Widget& find(const QString& name) const {
    const auto all = window.findChildren<Widget*>(name);
    const auto visible =
        std::ranges::find_if(all, [](const QObject* object) { return object->property("visible").toBool(); });
    if (all.isEmpty()) throw std::runtime_error("no widget is called " + name.toStdString());
    return visible != all.end() ? **visible : *all.front();
  }

  /// A button, or an action of a menu.
  void press(const QString& name) const;
  void choose(const QString& comboBox, const QString& text) const;
  void type(const QString& lineEdit, const QString& text) const;
  void openPage(const QString& tabs, int page) const;
  void goTo(Screen screen) const;
  /// Of the large plot on that screen.
  void showView(Screen screen, const QString& label) const;
  void showDetails(PointDetails::Tab tab) const;
  /// A card of the gallery, and the end of the run that it starts.
  void openFromGallery(const QString& title) const;
  void clickRun(int row, bool onTheTick = false) const;
  void clickLegend(const QString& entry) const;
  void drag(const QString& plot, QPoint from, QPoint to) const;
  /// An action of a plot's menu by its name, or one of a submenu as "name/text".
  void useMenu(const QString& plot, const QString& item) const;

  // Each of these answers the next modal dialog to open.
  void willAnswer(QMessageBox::StandardButton button);
  void willChoosePath(const std::string& path);
  void willAccept(const std::function<void()>& fillIn = {});

  /// With the columns that its preview finds. The path must have been chosen.
  void importFront() const;
  void runToEnd() const;
  /// The end of all runs and of their assessment.
  void waitForRest() const;
  void waitUntil(const std::function<bool()>& holds, const char* what) const;
  void waitUntilDrawn() const;
  void waitForFile(const std::string& path) const;

  const RunResult& lastResult() const { return *window.runs().entries().back().run.result; }
  QString cell(const QString& table, int row, const QString& column) const;
  QString text(const QString& label) const { return find<QLabel>(label).text(); }
  /// The point that is ringed on Result; -1 for none.
  Index chosenPoint() const;
  QString message() const { return window.findChild<Banner*>()->text(); }
  const Series& seriesIn(const QString& plot, const QString& name, const QString& facet = {}) const;
  /// How many points the plot has in series of this name, leaving out provisional and filtered ones.
  std::size_t pointsIn(const QString& plot, const QString& series) const;

 private:
  std::deque<std::function<bool(QWidget*)>> answers_;
  QTimer answering_;
};

}  // namespace smop::test

#define WAIT_FOR(condition) driver.waitUntil([&] { return (condition); }, #condition)
