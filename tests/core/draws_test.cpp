#include <algorithm>
#include <numbers>

#include "core/formula/terms.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class DrawsTest : public QObject {
  Q_OBJECT

  static Matrix drawn(const std::string& text, Index count, formula::DrawRule rule, std::uint64_t seed = 1) {
    return drawsOf(formula::compile({{text}}), {0, count, rule}, seed, Execution());
  }

  static double correlationOf(Vector a, Vector b) {
    return (a.array() - a.mean()).matrix().normalized().dot((b.array() - b.mean()).matrix().normalized());
  }

 private slots:
  void lawsFollowTheirDistributionFunctions() {
    constexpr Index kCount = 4096;
    const std::vector<std::pair<const char*, double (*)(double)>> laws{
        {"normal(2, 3)", [](double x) { return std::erfc((2 - x) / 3 / std::numbers::sqrt2) / 2; }},
        {"uniform(-1, 3)", [](double x) { return (x + 1) / 4; }},
        {"lognormal(1, 0.5)", [](double x) { return std::erfc((1 - std::log(x)) * std::numbers::sqrt2) / 2; }},
        {"triangular(1, 2, 5)", [](double x) { return x < 2 ? (x - 1) * (x - 1) / 4 : 1 - (5 - x) * (5 - x) / 12; }},
        {"weibull(1.5, 2)", [](double x) { return 1 - std::exp(-std::pow(x / 2, 1.5)); }},
        {"gumbel(10, 2)", [](double x) { return std::exp(-std::exp((10 - x) / 2)); }}};
    for (const auto& [law, shareBelow] : laws) {
      // Sobol's points have one in each 4,096th of the distribution.
      for (const auto& [rule, allowed] :
           {std::pair(formula::DrawRule::Random, 0.03), std::pair(formula::DrawRule::Sobol, 0.501 / kCount)}) {
        Vector values = drawn("random r[1..3] ~ " + std::string(law), kCount, rule).col(2);
        std::ranges::sort(values);
        for (Index k = 0; k < kCount; ++k) VERIFY_NEAR(shareBelow(values[k]), (k + 0.5) / kCount, allowed);
      }
    }
  }

  void sobolsPointsAreEvenInPairsAndDifferBySeed() {
    const Matrix points = drawn("random u[1..2] ~ uniform(0, 1)", 256, formula::DrawRule::Sobol);
    Eigen::ArrayXXi inCell = Eigen::ArrayXXi::Zero(16, 16);
    for (const auto row : points.rowwise()) ++inCell(static_cast<Index>(16 * row[0]), static_cast<Index>(16 * row[1]));
    QVERIFY((inCell == 1).all());
    QVERIFY(points != drawn("random u[1..2] ~ uniform(0, 1)", 256, formula::DrawRule::Sobol, 2));
    QVERIFY(points == drawn("random u[1..3] ~ uniform(0, 1)", 999, formula::DrawRule::Sobol).topLeftCorner(256, 2));
  }

  void correlationsAreThoseOfTheNormalScores() {
    const std::string text =
        "random a ~ normal(5, 2)\nrandom free ~ normal(0, 1)\nrandom b ~ lognormal(0, 1)\nrandom c ~ uniform(0, 1)\n"
        "random twin ~ normal(0, 1)\ncorrelate a, b = -0.6\ncorrelate c, a = 0.5\ncorrelate a, twin = 1\n"
        "correlate twin, b = -0.6\ncorrelate twin, c = 0.5";
    for (const auto rule : {formula::DrawRule::Random, formula::DrawRule::Sobol}) {
      const Matrix draws = drawn(text, 20'000, rule);
      VERIFY_NEAR(correlationOf(draws.col(0), draws.col(2).array().log()), -0.6, 0.02);
      VERIFY_NEAR(correlationOf(draws.col(0), draws.col(3)), 0.5 * std::sqrt(3 / std::numbers::pi), 0.02);
      VERIFY_NEAR(correlationOf(draws.col(3), draws.col(2).array().log()), 0, 0.03);
      VERIFY_NEAR(correlationOf(draws.col(0), draws.col(1)), 0, 0.03);
      VERIFY_NEAR(correlationOf(draws.col(0), draws.col(4)), 1, 1e-12);
      VERIFY_NEAR(draws.col(3).mean(), 0.5, 0.01);
    }
    const Matrix all =
        drawn("random r[1..4] ~ normal(0, 1)\ncorrelate r[i], r[j] = 0.5^abs(i - j) for i in 1..4 for j in 1..4", 8192,
              formula::DrawRule::Sobol);
    VERIFY_NEAR(correlationOf(all.col(1), all.col(3)), 0.25, 0.005);
  }

  void impossibleCorrelationsAreRefusedByName() {
    const std::string declared = "random a ~ normal(0, 1)\nrandom r[1..3] ~ gumbel(0, 1)\nvariable x\n";
    const auto compiled = [&](const char* rest) { formula::compile({{declared + rest}}); };
    VERIFY_REFUSED(compiled("correlate a, r[1] = 0.1\ncorrelate r = -0.6"),
                   "Line 5: The correlations among r[1], r[2] and r[3] are impossible");
    VERIFY_REFUSED(compiled("correlate a, r[1] = 0.9\ncorrelate a, r[3] = 0.9"), "a, r[1] and r[3]");
    VERIFY_REFUSED(compiled("correlate a, r[1] = 1.2"), "from -1 to 1");
    VERIFY_REFUSED(compiled("correlate a, x = 0.2"), "Only random parameters");
    VERIFY_REFUSED(compiled("correlate a, a = 0.2"), "with itself");
    VERIFY_REFUSED(compiled("correlate a, r[2] = 0.2\ncorrelate r[2], a = 0.3"), "0.2 already");
    VERIFY_REFUSED(compiled("random t ~ triangular(1, 3, 2)"), "low, mode, high");
    VERIFY_REFUSED(compiled("random t ~ weibull(1)"), "weibull(shape, scale)");
  }
};

SMOP_TEST(DrawsTest)

}  // namespace smop::test

#include "draws_test.moc"
