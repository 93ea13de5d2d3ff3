#include <QApplication>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QTextBrowser>
#include <set>

#include "tests/ui/driver.h"
#include "ui/common/control_names.h"

namespace smop::test {

/// Little is in view, all of it fits, and all of it can be read and reached.
class CalmTest : public QObject {
  Q_OBJECT

  static std::vector<QWidget*> controlsIn(const Driver& driver) {
    std::vector<QWidget*> controls;
    for (QWidget* widget : driver.window.centralWidget()->findChildren<QWidget*>()) {
      const bool isControl = std::ranges::any_of(
          std::array{"QAbstractButton", "QComboBox", "QLineEdit", "QSlider", "QTabBar", "QListView"},
          [widget](const char* type) { return widget->inherits(type); });
      if (isControl && widget->isVisible()) controls.push_back(widget);
    }
    return controls;
  }

  static double luminanceOf(const QColor& colour) {
    const auto linear = [](double value) {
      return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(colour.redF()) + 0.7152 * linear(colour.greenF()) + 0.0722 * linear(colour.blueF());
  }

  /// WCAG 2's ratio, which is also how two colours differ in greyscale.
  static double contrastOf(const QColor& a, const QColor& b) {
    const auto [darker, lighter] = std::minmax({luminanceOf(a), luminanceOf(b)});
    return (lighter + 0.05) / (darker + 0.05);
  }

 private slots:
  void littleIsInViewAndItFits_data() {
    QTest::addColumn<QString>("words");
    QTest::newRow("a race") << "problem=FF1 samples=40 points=200 preset=paper";
    QTest::newRow("a design") << "problem=beam points=40 method=dmop";
    QTest::newRow("a surface") << "problem=DTLZ2 points=40 method=dmop";
    QTest::newRow("a table") << "problem=synthetic trade-off=parity hold-out=0.2 points=40 method=smop-s";
  }

  void littleIsInViewAndItFits() {
    QFETCH(const QString, words);
    // A screen of 1920 × 1080 scaled by 2, less the window's frame.
    const QSize smallest(960, 500);
    Driver driver("");
    driver.window.resize(smallest);
    driver.window.setSpec(specOf(Task::Front, words.toStdString()));
    driver.runToEnd();
    for (const Screen screen : {Screen::Compare, Screen::Result}) {
      driver.goTo(screen);
      QCOMPARE(driver.window.size(), smallest);
      QVERIFY(std::ranges::count_if(driver.window.findChildren<PlotView*>(), &QWidget::isVisible) <= 3);
      const std::vector<QWidget*> controls = controlsIn(driver);
      QVERIFY2(controls.size() <= 22, qPrintable(QString::number(controls.size())));
      for (const QWidget* control : controls) {
        const QRect place(control->mapTo(&driver.window, QPoint()), control->size());
        const QByteArray name = control->objectName().toUtf8();
        QVERIFY2(place.left() >= 0 && place.right() < smallest.width(), name);
        if (control->inherits("QAbstractButton")) QVERIFY2(control->width() >= control->sizeHint().width(), name);
        for (const QWidget* other : controls)
          QVERIFY2(other == control || other->parent() != control->parent() ||
                       !other->geometry().intersects(control->geometry()),
                   name);
      }
    }
    driver.goTo(Screen::Compare);
    const auto& metrics = driver.find<QTableView>("metrics");
    QVERIFY(metrics.model()->columnCount() <= 8 && metrics.horizontalHeader()->length() <= metrics.width());
    driver.press("more");
    driver.waitUntilDrawn();
    const auto& setUp = *driver.find<QWidget>("setUp").findChild<QScrollArea*>();
    QCOMPARE(setUp.widget()->width(), setUp.viewport()->width());
  }

  void aFieldThatDoesNothingIsNotShown() {
    Driver driver("");
    const auto isOffered = [&](const char* name) { return driver.find<QLineEdit>(name).isVisible(); };
    driver.window.setSpec(specOf(Task::Front, "problem=beam"));
    driver.waitUntilDrawn();
    QVERIFY(!isOffered("samples") && !isOffered("noise") && !driver.find<QToolButton>("asPublished").isVisible());
    driver.press("more");
    driver.type("noise", "0.5");
    driver.waitUntilDrawn();
    QVERIFY(isOffered("samples"));
    driver.window.setSpec(specOf(Task::Front, "variable=a=0,1 objective=a objective=1-a"));
    driver.waitUntilDrawn();
    QVERIFY(!isOffered("box"));
    driver.window.setSpec(specOf(Task::Front, "objective=x1^2 objective=(x1-1)^2"));
    driver.waitUntilDrawn();
    QVERIFY(isOffered("box") && !isOffered("samples"));
    driver.window.setSpec(specOf(Task::Front, "problem=robust-truss"));
    driver.waitUntilDrawn();
    QVERIFY(isOffered("samples"));
  }

  void tabReachesEveryControlAndTypesNothing() {
    Driver driver("problem=beam points=20");
    driver.runToEnd();
    driver.window.activateWindow();
    WAIT_FOR(driver.window.isActiveWindow());
    for (const Screen screen : {Screen::Start, Screen::Compare, Screen::Result}) {
      driver.goTo(screen);
      std::set<QWidget*> reached;
      for (int press = 0; press < 120; ++press) {
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
        reached.insert(QApplication::focusWidget());
      }
      for (QWidget* control : controlsIn(driver)) {
        // The menu key opens a plot's menu, and the search's icon does nothing.
        if (control->objectName() == "plotMenu" || control->parent()->inherits("QLineEdit")) continue;
        QVERIFY2(reached.contains(control) && !control->accessibleName().isEmpty(), qPrintable(control->objectName()));
      }
    }
    driver.press("editProblem");
    auto& text = driver.find<QPlainTextEdit>("problemText");
    const QString before = text.toPlainText();
    WAIT_FOR(text.hasFocus());
    QTest::keyClick(&text, Qt::Key_Tab);
    QVERIFY(!text.hasFocus() && text.toPlainText() == before);
  }

  void textAndMethodsStandOutInBothThemes() {
    const Driver driver("");
    for (const char* theme : {"dark", "light"}) {
      driver.press(theme);
      const QPalette palette = QApplication::palette();
      for (const auto ground : {QPalette::Base, kPanel}) {
        for (const auto ink : {QPalette::Text, kQuietText, kAccent})
          QVERIFY2(contrastOf(palette.color(ink), palette.color(ground)) >= 4.5, theme);
      }
      // In the order in which SMOP-S and DMOP of two runs lie within one another.
      const std::array looks{1, 2, kFirstPartnerLook + 1, kFirstPartnerLook + 2};
      for (std::size_t k = 1; k < looks.size(); ++k) {
        const PlotStyle style = PlotStyle::of(palette);
        QVERIFY2(contrastOf(style.colour(looks[k - 1]), style.colour(looks[k])) >= 1.35, theme);
      }
    }
  }

  void messagesNameControlsAndNotFlags() {
    QCOMPARE(withControlNames("Seed (--seed) is \"--points\", but must be a number."),
             "Seed is \"--points\", but must be a number.");
    QCOMPARE(withControlNames("/a--seed: name the separator (--separator), or use --loss squared."),
             "/a--seed: name the separator (“Separator”), or use “As a quantity”.");
    Driver driver("problem=SP1 radius=100");
    driver.press("run");
    WAIT_FOR(driver.message().contains("“Largest radius”"));
    QVERIFY(!driver.message().contains("--"));
  }

  void helpSaysWhatEachMethodIs() {
    const Driver driver("");
    driver.press("help");
    const QString help = driver.window.findChild<QTextBrowser*>()->toPlainText();
    for (const Method method : Method::all())
      QVERIFY2(help.contains(QString("\n%1 ").arg(method->label)), method->label);
  }
};

SMOP_TEST(CalmTest)

}  // namespace smop::test

#include "calm_test.moc"
