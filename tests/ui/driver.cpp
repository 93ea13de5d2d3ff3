#include "tests/ui/driver.h"

#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>

namespace smop::test {
namespace {

void click(QWidget& widget, QPoint at) {
  if (!widget.isVisible() || !widget.isEnabled())
    throw std::runtime_error(widget.objectName().toStdString() + " cannot be used now");
  QTest::mouseClick(&widget, Qt::LeftButton, {}, at);
}

bool isMeasured(const RunListModel& runs) {
  return runs.leading() == nullptr || !runs.leading()->run.result->problem.features ||
         runs.leading()->run.result->pooled;
}

}  // namespace

Driver::Driver(const std::string& words) {
  window.resize(1280, 720);
  window.show();
  press("fullSpeed");
  if (!words.empty()) {
    window.setSpec(specOf(Task::Front, words));
    goTo(Screen::Compare);
    find<QToolButton>("moreMetrics").setChecked(true);
  }
  QObject::connect(&answering_, &QTimer::timeout, &window, [this] {
    QWidget* dialog = QApplication::activeModalWidget();
    if (dialog != nullptr && !answers_.empty() && answers_.front()(dialog)) answers_.pop_front();
  });
  answering_.start(5);
}

void Driver::press(const QString& name) const {
  auto* action = window.findChild<QAction*>(name);
  if (action != nullptr && (!window.findChild<QAbstractButton*>(name) || !find<QAbstractButton>(name).isVisible())) {
    if (!action->isEnabled()) throw std::runtime_error(name.toStdString() + " is disabled");
    return action->trigger();
  }
  auto& button = find<QAbstractButton>(name);
  click(button, {8, button.height() / 2});
}

void Driver::choose(const QString& comboBox, const QString& text) const {
  auto& box = find<QComboBox>(comboBox);
  const int row = box.findText(text, Qt::MatchStartsWith);
  if (row < 0 || !box.isEnabled() || !box.isVisible())
    throw std::runtime_error(comboBox.toStdString() + " does not offer " + text.toStdString());
  box.showPopup();
  box.view()->setCurrentIndex(box.model()->index(row, 0));
  QTest::keyClick(box.view(), Qt::Key_Return);
}

void Driver::type(const QString& lineEdit, const QString& text) const {
  auto& edit = find<QLineEdit>(lineEdit);
  click(edit, edit.rect().center());
  edit.selectAll();
  QTest::keyClicks(&edit, text);
}

void Driver::openPage(const QString& tabs, int page) const {
  QTabBar& bar = *find<QTabWidget>(tabs).tabBar();
  click(bar, bar.tabRect(page).center());
}

void Driver::goTo(Screen screen) const {
  auto& tabs = find<QTabBar>("screens");
  click(tabs, tabs.tabRect(static_cast<int>(screen)).center());
  waitUntilDrawn();
}

void Driver::showView(Screen screen, const QString& label) const {
  goTo(screen);
  choose("view", label);
  waitUntilDrawn();
}

void Driver::showDetails(PointDetails::Tab tab) const {
  goTo(Screen::Result);
  if (!find<QToolButton>("showDetails").isChecked()) press("showDetails");
  waitUntilDrawn();
  openPage("details", tab);
}

void Driver::openFromGallery(const QString& title) const {
  goTo(Screen::Start);
  press(title);
  waitForRest();
}

void Driver::clickRun(int row, bool onTheTick) const {
  auto& list = find<QListView>("runs");
  click(*list.viewport(), {onTheTick ? 12 : 60, list.visualRect(list.model()->index(row, 0)).center().y()});
  waitUntilDrawn();
}

void Driver::clickLegend(const QString& entry) const {
  auto& legend = find<LegendBar>({});
  const std::vector<Legend::Entry> entries = legend.entries();
  const auto found = std::ranges::find(entries, entry, &Legend::Entry::name);
  if (found == entries.end()) throw std::runtime_error("the legend has no " + entry.toStdString());
  click(legend, found->box.center().toPoint());
}

void Driver::drag(const QString& plot, QPoint from, QPoint to) const {
  QWidget* surface = find<PlotView>(plot).viewport();
  QTest::mousePress(surface, Qt::LeftButton, {}, from);
  for (const QPoint at : {(from + to) / 2, to}) QTest::mouseMove(surface, at);
  QTest::mouseRelease(surface, Qt::LeftButton, {}, to);
}

void Driver::useMenu(const QString& plot, const QString& item) const {
  const auto& view = find<PlotView>(plot);
  auto* wanted = view.findChild<QAction*>(item);
  if (auto* menu = view.findChild<QMenu*>(item.section('/', 0, 0))) {
    menu->popup({});
    menu->hide();
    for (QAction* action : menu->actions()) wanted = action->text() == item.section('/', 1) ? action : wanted;
  }
  if (wanted == nullptr) throw std::runtime_error("the menu has no " + item.toStdString());
  wanted->trigger();
}

void Driver::willAnswer(QMessageBox::StandardButton button) {
  answers_.emplace_back([button](QWidget* dialog) {
    auto* box = qobject_cast<QMessageBox*>(dialog);
    if (box) box->button(button)->click();
    return box != nullptr;
  });
}

void Driver::willChoosePath(const std::string& path) {
  answers_.emplace_back([path](QWidget* dialog) {
    auto* files = qobject_cast<QFileDialog*>(dialog);
    if (!files) return false;
    files->findChild<QListView*>("listView")->clearSelection();
    files->findChild<QLineEdit*>("fileNameEdit")->setText(qt(path));
    static_cast<QDialog*>(files)->accept();
    return true;
  });
}

void Driver::willAccept(const std::function<void()>& fillIn) {
  answers_.emplace_back([fillIn](QWidget* dialog) {
    if (dialog->objectName() == "progress") return false;
    if (fillIn) fillIn();
    dialog->findChild<QPushButton*>("ok")->click();
    return true;
  });
}

void Driver::importFront() const {
  press("importFront");
  waitUntil([this] { return find<QPushButton>("ok").isEnabled(); }, "the front is read");
  press("ok");
}

void Driver::runToEnd() const {
  press("run");
  waitForRest();
}

void Driver::waitForRest() const {
  waitUntil(
      [this] {
        return window.runState() == RunController::State::Idle && !find<QAction>("stop").isEnabled() &&
               isMeasured(window.runs());
      },
      "the run ends");
  waitUntilDrawn();
}

void Driver::waitUntilDrawn() const {
  waitUntil(
      [this] {
        return std::ranges::all_of(window.findChildren<SceneFeed*>(), &SceneFeed::isUpToDate) &&
               std::ranges::none_of(window.centralWidget()->findChildren<BackgroundJob*>(), &BackgroundJob::isRunning);
      },
      "the plots are drawn");
  // One layout's change asks for its parent's.
  for (int depth = 0; depth < 8; ++depth) QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
}

void Driver::waitUntil(const std::function<bool()>& holds, const char* what) const {
  if (!QTest::qWaitFor(holds, kPatience))
    throw std::runtime_error(std::string("never happened: ") + what + "; the message is: " + message().toStdString());
}

void Driver::waitForFile(const std::string& path) const {
  waitUntil([&] { return QFile::exists(qt(path)); }, path.c_str());
}

Index Driver::chosenPoint() const {
  waitUntilDrawn();
  return find<PlotView>("chosenFront").state().selected.value_or(PointId{0, {0, -1}}).ref.point;
}

QString Driver::cell(const QString& table, int row, const QString& column) const {
  const QAbstractItemModel& model = *find<QTableView>(table).model();
  for (int c = 0; c < model.columnCount(); ++c) {
    if (model.headerData(c, Qt::Horizontal).toString().section('\n', 0, 0) == column)
      return model.index(row, c).data().toString();
  }
  return {};
}

const Series& Driver::seriesIn(const QString& plot, const QString& name, const QString& facet) const {
  for (const Series& series : find<PlotView>(plot).plot().series) {
    if (series.name == name && series.facet == facet) return series;
  }
  throw std::runtime_error(plot.toStdString() + " has no series " + name.toStdString());
}

std::size_t Driver::pointsIn(const QString& plot, const QString& series) const {
  std::size_t count = 0;
  for (const Series& candidate : find<PlotView>(plot).plot().series)
    count += candidate.name == series && candidate.kind != Series::Kind::Rings && candidate.look != kFaintLook
                 ? candidate.count()
                 : 0;
  return count;
}

}  // namespace smop::test
