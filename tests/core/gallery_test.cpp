#include "core/formula/gallery.h"

#include "core/metrics/metrics.h"
#include "core/metrics/point_tree.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class GalleryTest : public QObject {
  Q_OBJECT

  /// The most by which the first front is worse than a point of the second, in units of the reference's extent.
  static double worstShortfall(const Matrix& front, const Matrix& other, const Matrix& reference) {
    const Extent extent = Extent::of(reference);
    const PointTree tree(extent.normalised(front));
    const Matrix places = extent.normalised(other);
    double worst = 0;
    for (const auto place : places.colwise()) worst = std::max(worst, tree.shortfallFrom(place));
    return worst;
  }

 private slots:
  void theGalleryMeetsItsKnownFronts_data() {
    QTest::addColumn<QString>("name");
    for (const std::string& name : galleryNames()) QTest::newRow(name.c_str()) << QString::fromStdString(name);
  }

  void theGalleryMeetsItsKnownFronts() {
    QFETCH(const QString, name);
    const RunResult result = resultOf(specOf(Task::Front, "method=smop-s points=90 problem=" + name.toStdString()), 2);
    const Front& front = result.methods[0].front;
    const Matrix& known = result.problem.knownFront;
    const Index expected = name == "gear-train" ? 17 : name == "spring" ? 64 : 90;
    QCOMPARE(front.size() + front.caveats.droppedWhenExact, expected);
    QVERIFY(front.size() >= expected - 5);
    QVERIFY(result.problem.notices.empty() && leadingComment(galleryText(name.toStdString())).size() >= 2);
    for (Index k = 0; k < front.constraints.rows(); ++k)
      QVERIFY(front.constraints.row(k).maxCoeff() <= (result.problem.design.constraints[k].isEquality ? 1e-9 : 0));
    if (known.size() == 0) return;
    // On a curve the points are equal steps of f₁ - f₂ apart, and a corner can lie anywhere between two.
    VERIFY_NEAR(worstShortfall(front.values, known, known), 0, known.rows() == 2 ? 2.0 / 89 : 0.15);
    VERIFY_NEAR(worstShortfall(known, front.values, known), 0, known.rows() == 2 ? 1e-3 : 0.02);
  }
};

SMOP_TEST(GalleryTest)

}  // namespace smop::test

#include "gallery_test.moc"
