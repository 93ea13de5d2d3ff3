#include <QComboBox>

#include "tests/ui/driver.h"
#include "ui/charts/plot_view.h"

namespace smop::test {

class RiskTest : public QObject {
  Q_OBJECT

 private slots:
  void aChosenDesignShowsItsChanceOfFailure() {
    Driver driver(
        "variable=size=1,10 problem-text=random\tload~normal(3,1)\nminimise\tsize\nminimise\tsag=mean(load/size) "
        "constraint=prob(load>size)<=0.05 method=dmop points=20");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    driver.choose("rule", "Least size");
    WAIT_FOR(driver.text("risk").startsWith("Fails in 5% of 16,384 fresh draws (95% interval: 4.7% to 5.3%)"));
    driver.waitUntilDrawn();
    QVERIFY(driver.find<PlotView>("outcome").isVisible());
    QCOMPARE(driver.find<PlotView>("outcome").plot().x().label, "load − size");
    QCOMPARE(driver.seriesIn("outcome", "limit").points.at(0).x(), 0.0);
    const Series& band = driver.seriesIn("chosenFront", "DMOP on 16,384 fresh draws");
    VERIFY_NEAR(band.points.front().y(), 3 / band.points.front().x(), 1e-3);

    driver.choose("whichOutcome", "sag");
    WAIT_FOR(driver.text("risk") == "On 16,384 fresh draws.");
    driver.openFromGallery("beam");
    driver.waitUntilDrawn();
    QVERIFY(!driver.find<PlotView>("outcome").isVisible());
  }

  void aPortfolioShowsItsTailOnHeldOutRows() {
    Driver driver("problem=portfolio method=smop-s points=10");
    WAIT_FOR(driver.text("problemSummary").contains("1,000 rows in day"));
    driver.type("heldOutOfTables", "0.4");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    WAIT_FOR(driver.text("risk").startsWith("5% of 400 held-out rows lie below -"));
    driver.waitUntilDrawn();
    QVERIFY(driver.seriesIn("outcome", "5% tail").points.front().x() < 0);
    QVERIFY(driver.pointsIn("chosenFront", "SMOP-S on 400 held-out rows") > 20);
  }
};

SMOP_TEST(RiskTest)

}  // namespace smop::test

#include "risk_test.moc"
