#include <hwy/targets.h>

#include "core/loss/signed_rows.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class KernelsTest : public QObject {
  Q_OBJECT

  static Matrix plainRows(const Dataset& data) {
    const SparseRows& features = *data.training.features;
    Matrix rows(features.rowCount(), features.columnCount + 1);
    for (Index r = 0; r < rows.rows(); ++r) {
      Vector raw = Vector::Zero(features.columnCount);
      features.forEachInRow(r, [&](Index j, double value) { raw[j] = value; });
      rows.row(r) << (raw.cwiseProduct(data.scaling.factor) + data.scaling.offset).transpose(), 1;
      rows.row(r) *= data.training.labels[r];
    }
    return rows;
  }

 private slots:
  void cleanup() { hwy::SetSupportedTargetsForTest(0); }

  void everyVectorPathMatchesPlainLoops_data() {
    QTest::addColumn<qint64>("target");
    QTest::addColumn<bool>("sparse");
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
      for (const bool sparse : {false, true})
        QTest::addRow("%s %s", hwy::TargetName(target), sparse ? "sparse" : "dense") << qint64{target} << sparse;
    }
  }

  void everyVectorPathMatchesPlainLoops() {
    QFETCH(const qint64, target);
    QFETCH(const bool, sparse);
    // The scalar path stands in for a target that the kernels are not built for.
    hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
    Random random(2, Stream::Noise);
    for (const Index features : {1, 7, 40}) {
      Dataset data = randomDataset(random, {211}, features, 0.4);
      // Quarters add up exactly.
      for (int row = 0; row < 211 && features == 7; ++row)
        data.training.weights.push_back(static_cast<double>(1 + random.below(9)) / 4);
      const Matrix plain = plainRows(data);
      const SignedRows rows(data.training, data.training.groups[0], data.scaling,
                            sparse ? Storage::Sparse : Storage::Dense, Execution());
      QCOMPARE(rows.isSparse(), sparse);
      std::vector<Vector> xs(37);
      std::vector<Prefix> prefixes;
      for (Vector& x : xs) {
        x = randomMatrix(random, features + 1, 1) *
            (prefixes.size() % 9 == 8 ? 500 : 1);  // Some would overflow a naive exp.
        prefixes.push_back({&x, 1 + random.below(211)});
      }
      const std::vector<LossSums> withGradients = rows.sums(prefixes, Need::Gradients, Execution());
      const std::vector<LossSums> alone = rows.sums(prefixes, Need::Values, Execution());
      for (std::size_t p = 0; p < xs.size(); ++p) {
        const Matrix used = plain.topRows(prefixes[p].size);
        const Eigen::ArrayXd z = used * xs[p];
        const Eigen::ArrayXd weights =
            Eigen::ArrayXd::NullaryExpr(z.size(), [&](Index row) { return data.training.weightOf(row); });
        const double loss =
            (weights * z.unaryExpr([](double m) { return m < -40 ? -m : std::log1p(std::exp(-m)); })).sum();
        const Vector miss = weights * z.unaryExpr([](double m) { return 1 / (1 + std::exp(m)); });
        VERIFY_NEAR(withGradients[p].loss, loss, 1e-12 * (1 + loss));
        VERIFY_NEAR(alone[p].loss, loss, 1e-12 * (1 + loss));
        QCOMPARE(alone[p].above, (z > 0).select(weights, 0).sum());
        QCOMPARE(alone[p].below, (z < 0).select(weights, 0).sum());
        VERIFY_NEAR((withGradients[p].gradient + used.transpose() * miss).norm(), 0, 1e-10);
        VERIFY_NEAR((rows.sumsOver(xs[p], indices(used.rows())).gradient + used.transpose() * miss).norm(), 0, 1e-10);
        if (p % 8 != 0) continue;
        const Matrix hessian =
            used.transpose() * Vector(miss.array() * (1 - miss.array() / weights)).asDiagonal() * used;
        VERIFY_NEAR((rows.hessianSum(xs[p], used.rows(), Execution()) - hessian).norm(), 0, 1e-10);
        VERIFY_NEAR((rows.hessianSumOperator(xs[p], used.rows()).times(xs[1]) - hessian * xs[1]).norm(), 0, 1e-10);
      }
    }
  }

  void threadsChangeNoBit() {
    Random random(3, Stream::Noise);
    const Dataset data = randomDataset(random, {30'000}, 20, 0.5);
    const Vector x = randomMatrix(random, 21, 1);
    for (const Storage storage : {Storage::Dense, Storage::Sparse}) {
      const SignedRows rows(data.training, data.training.groups[0], data.scaling, storage, Execution(3));
      const std::vector<Prefix> prefixes(3, {&x, 30'000});
      QVERIFY(rows.sums(prefixes, Need::Gradients, Execution(1))[2].gradient ==
              rows.sums(prefixes, Need::Gradients, Execution(5))[2].gradient);
      QVERIFY(rows.hessianSum(x, 30'000, Execution(1)) == rows.hessianSum(x, 30'000, Execution(5)));
      VERIFY_NEAR(rows.sums(prefixes, Need::Values, Execution(5))[0].loss,
                  (1 + (-plainRows(data) * x).array().exp()).log().sum(), 1e-7);
    }
  }
};

SMOP_TEST(KernelsTest)

}  // namespace smop::test

#include "kernels_test.moc"
