#include <atomic>

#include "core/api/smop.h"
#include "core/front/geometry/interpolation.h"
#include "core/loss/group_losses.h"
#include "core/methods/plan.h"
#include "core/metrics/dominance.h"
#include "core/problem/termwise_objectives.h"
#include "core/run/scores.h"
#include "core/solver/stationarity.h"
#include "tests/support/fixtures.h"

namespace smop::test {
namespace {

/// How far a front's stated values, in units of its extent, and its ω are from those evaluated afresh.
double untruthOf(const Front& front, const Objectives& objectives) {
  const std::vector<Vector> xs(front.points.colwise().begin(), front.points.colwise().end());
  const std::vector<Evaluation> truths = objectives.evaluateFully(xs, Need::Gradients, Execution(2));
  const Vector span = Extent::of(front.values).span;
  double worst = 0;
  for (Index p = 0; p < front.size(); ++p) {
    const double error = (truths[p].values - front.values.col(p)).cwiseQuotient(span).cwiseAbs().maxCoeff();
    if (!std::isfinite(error)) return kInfinity;
    worst = std::max({worst, error, std::abs(stationarity(truths[p].gradients).omega - front.omegas[p])});
  }
  return worst;
}

double untruthOf(const RunResult& result, Index method) {
  DatasetCache cache;
  return untruthOf(result.methods[method].front, *loadProblem(result.spec, cache, {}).objectives);
}

std::pair<Front, Work> refinedFront(const Objectives& objectives, Method method, Index points) {
  Account account(Execution(2));
  const auto builder = makeDescentFront({method,
                                         {objectives, account},
                                         SolverOptions::secondOrder(),
                                         {.procedure = Procedure::Refined, .points = points},
                                         1});
  Work work;
  while (!builder->stopReason()) work = builder->advance().work;
  return {builder->takeFront(), work};
}

}  // namespace

class SamplingTest : public QObject {
  Q_OBJECT

 private slots:
  void purityIsNotDecidedByTheLastDigitsOfAFit() {
    for (const Score& score : scoresOf(resultOf(specOf(Task::Front, "problem=FF1")), Execution()))
      QCOMPARE(score.front.purity.value, 1.0);
  }

  void aBuiltInProblemCostsWhatItsTypedCopyCosts() {
    const RunResult builtIn = resultOf(specOf(Task::Front, "problem=SP1"));
    const RunResult typed =
        resultOf(specOf(Task::Front, "objective=(x1-1)^2+(x1-x2)^2 objective=(x2-3)^2+(x1-x2)^2 box=-5,5 noise=0.1"));
    for (Index m = 0; m < 2; ++m) {
      QCOMPARE(builtIn.methods[m].work().fev, typed.methods[m].work().fev);
      QCOMPARE(builtIn.methods[m].work().hessians, typed.methods[m].work().hessians);
    }
  }

  void withoutRandomnessTheMethodsAreOne() {
    const RunResult all =
        resultOf(specOf(Task::Front, "problem=TNK points=50 method=smop,nsga2,smop-s,dmop max-rounds=40"));
    const RunResult alone = resultOf(specOf(Task::Front, "problem=TNK points=50 method=dmop max-rounds=40"));
    for (const Index m : {0, 2, 3}) {
      QCOMPARE(all.methods[m].sameAs, m == 0 ? "" : "SMOP");
      QCOMPARE(all.methods[m].work().seconds, all.methods[0].work().seconds);
      QVERIFY(all.methods[m].front.size() == 50 && all.methods[m].front.points == alone.methods[0].front.points);
    }
    QCOMPARE(all.methods[1].sameAs, "");
    QCOMPARE(resultOf(specOf(Task::Solve, "problem=SP1 noise=0 preset=paper max-iterations=2")).methods[1].sameAs, "");
  }

  void lejaNodesInterpolateWithoutRungesWaves() {
    const auto runge = [](double place) { return 1 / (1 + 25 * (2 * place - 1) * (2 * place - 1)); };
    std::vector<double> nodes = lejaPoints({0, 1}, 38);
    nodes.insert(nodes.end(), {0, 1});
    std::vector<double> even;
    for (int k = 0; k <= 200; ++k) even.push_back(k / 200.0);
    std::vector<double> stable;
    for (const Index k : stableNodes(even, 40)) stable.push_back(even[k]);
    for (const std::vector<double>& chosen : {nodes, stable, chebyshevPoints(40)}) {
      Vector values(chosen.size());
      std::ranges::transform(chosen, values.begin(), runge);
      for (const double place : chebyshevPoints(101))
        VERIFY_NEAR(LagrangeBasis(chosen).at(place).dot(values), runge(place), 0.02);
    }
  }

  void fittedValuesAreTrue_data() {
    QTest::addColumn<QString>("words");
    const QString other = " objective=(x1-1)^2 samples=30";
    QTest::newRow("data") << "problem=synthetic";
    QTest::newRow("in pieces") << "problem=SK1 samples=60";
    QTest::newRow("curved") << "objective=x1^2+x2^2 objective=(x1-1)^2+exp(x2)-2*x2 noise=0.1 samples=60";
    QTest::newRow("a kink") << "objective=x1^2+0.2*abs(x1-0.37) noise=1e-9" + other;
    QTest::newRow("a slight kink") << "objective=x1^2+1e-5*abs(x1-0.37) noise=1e-9" + other;
    QTest::newRow("a bump between the samples") << "objective=x1^2+0.05*exp(-((x1-0.37)/0.002)^2) noise=1e-4" + other;
    QTest::newRow("undefined inside") << "objective=x1^2+0*sqrt((x1-0.4)*(x1-0.41)) noise=1e-4" + other;
    QTest::newRow("the sample's end is undefined") << "objective=sqrt(x1) objective=(x1-1)^2 noise=0.1 samples=200";
  }

  void fittedValuesAreTrue() {
    QFETCH(const QString, words);
    // The global search would hide what the fits save.
    const RunResult result = resultOf(specOf(Task::Front, "global-passes=0 " + words.toStdString()), 2);
    for (Index m = 0; m < 2; ++m) {
      const MethodResult& method = result.methods[m];
      QCOMPARE(std::ssize(nondominated(method.front.values, Dominance::Distinct)), 1500);
      VERIFY_NEAR(untruthOf(result, m), 0, 1e-8);
      VERIFY_NEAR(method.front.omegas.maxCoeff(), 0, 1e-5);
      QVERIFY2(method.work().fev < 1400 * totalTerms(result.problem.termCounts), "nothing was fitted");
    }
  }

  void aHoleInsideAStretchStaysEmpty() {
    // The bump rises above the rest of the front from about 0.366 to 0.374, and nothing that descends it is critical.
    const RunResult result = resultOf(
        specOf(Task::Front, "objective=x1^2+0.05*exp(-((x1-0.37)/0.002)^2) objective=(x1-1)^2 noise=1e-6 samples=30"));
    for (const MethodResult& method : result.methods) {
      const Eigen::ArrayXd x = method.front.points.row(0);
      QCOMPARE((x > 0.3685 && x < 0.373).count(), 0);
      QVERIFY((x > 0.36 && x < 0.3685).count() > 3 && (x > 0.373 && x < 0.38).count() > 3);
    }
  }

  void theCostFollowsTheShape() {
    const auto fevFor = [](const char* points) {
      return resultOf(specOf(Task::Front, std::string("problem=synthetic method=dmop points=") + points))
          .methods[0]
          .work()
          .fev;
    };
    QVERIFY(fevFor("10000") < 1.3 * fevFor("1000"));
  }

  void samplingSavesEvaluations() {
    for (const std::string name : {"SP1", "SK1", "FF1", "T2"}) {
      const RunResult result = resultOf(specOf(Task::Front, "method=smop,smop-s,dmop problem=" + name), 2);
      for (Index m = 0; m < 2; ++m)
        QVERIFY2(result.methods[m].work().fev <= 0.6 * result.methods[2].work().fev, name.c_str());
    }
  }

  void hessiansAreSampledForAnyNumberOfObjectives() {
    Random random(3, Stream::Synthetic);
    for (const Sizes& groups : {Sizes{30000, 20000}, Sizes{4000, 3000, 2000}}) {
      const GroupLosses losses(randomDataset(random, groups, 3, 1), 1e-3, 1, Storage::Automatic, Execution());
      const auto [sampled, sampledWork] = refinedFront(losses, Method::named("smop-s"), 60);
      const auto [full, fullWork] = refinedFront(losses, Method::named("dmop"), 60);
      QVERIFY(sampledWork.hessians < fullWork.hessians);
      VERIFY_NEAR(untruthOf(sampled, losses), 0, 1e-8);
      const Extent extent = Extent::of(full.values);
      VERIFY_NEAR(scaledHypervolume(sampled.values, extent).value, scaledHypervolume(full.values, extent).value, 0.02);
    }
  }

  void everyTermEvaluatedIsCounted() {
    for (const Method method : {Method::named("smop-s"), Method::named("dmop")}) {
      std::atomic<std::int64_t> values = 0;
      std::atomic<std::int64_t> gradients = 0;
      const auto source = [&](Index i) -> TermFunction {
        return [&, i](Index term, const Vector& x, Vector* gradient) {
          const double distance = x[0] - 3 * static_cast<double>(i) - std::sin(static_cast<double>(term));
          ++values;
          if (gradient) ++gradients, (*gradient)[0] = std::sinh(distance);
          return std::cosh(distance);
        };
      };
      const Work work = refinedFront(TermwiseObjectives({1, {300, 200}, {-5, 5}}, source, 1000), method, 400).second;
      QCOMPARE(work.fev, values.load());
      QCOMPARE(work.gradients, gradients.load());
    }
  }

  void theWholeFrontIsEstimatedEarly() {
    const RunResult result = resultOf(specOf(Task::Front, "problem=FF1 samples=2000"), 2);
    const MethodResult& sampled = result.methods[0];
    const auto firstTrue =
        std::ranges::find_if(sampled.rounds, [](const RoundRecord& round) { return round.points > 0; });
    QVERIFY(firstTrue != sampled.rounds.begin());
    const RoundRecord& early = *std::prev(firstTrue);
    QVERIFY(early.work.fev < result.methods[1].work().fev / 8 && early.sizes[0].high < 200);
    QVERIFY(early.estimate->cols() > 1400 && early.values->cols() == 0);
    const Extent extent = Extent::of(sampled.front.values);
    VERIFY_NEAR(scaledHypervolume(*early.estimate, extent).value, scaledHypervolume(sampled.front.values, extent).value,
                0.01);
    QVERIFY(!sampled.rounds.back().estimate);
    QVERIFY(std::ranges::none_of(result.methods[1].rounds,
                                 [](const RoundRecord& round) { return round.estimate != nullptr; }));
  }

  void aFrontThatEndsEarlyIsNotProvisional() {
    for (Index rounds = 1; rounds <= 7; ++rounds) {
      StopSource stop;
      DatasetCache cache;
      const auto stopEarly = [&](const RunResult& sofar) {
        if (sofar.methods[0].steps() == rounds) stop.request();
      };
      const std::string words = "problem=T2 method=smop-s";
      for (const RunResult& result :
           {runExperiment(specOf(Task::Front, words), cache, {Execution(2, stop.token())}, {.onStep = stopEarly}),
            resultOf(specOf(Task::Front, words + " max-rounds=" + std::to_string(rounds)))}) {
        const MethodResult& method = result.methods[0];
        QVERIFY(method.front.size() >= 2 && !method.rounds.back().estimate);
        QCOMPARE(method.rounds.back().points, method.front.size());
        VERIFY_NEAR(untruthOf(result, 0), 0, 1e-13);
      }
    }
  }

  void aMisleadingSampleIsOutgrown_data() {
    QTest::addColumn<double>("usualCurvature");
    QTest::newRow("the sample has another front") << 1.0;
    QTest::newRow("the sample is unbounded") << 0.0;
  }

  // f1 = (c x² + x) on average, with most of c in one term of 2,000, and f2 = (x - 2)².
  void aMisleadingSampleIsOutgrown() {
    QFETCH(const double, usualCurvature);
    FrontRequest request;
    request.dimension = 1;
    request.points = 300;
    request.objectives.push_back({2000, [=](Index term, const Vector& x, Vector* gradient) {
                                    const double curvature = usualCurvature + (term == 7 ? 6000 : 0);
                                    if (gradient) (*gradient)[0] = 2 * curvature * x[0] + 1;
                                    return curvature * x[0] * x[0] + x[0];
                                  }});
    request.objectives.push_back({2000, [](Index /*term*/, const Vector& x, Vector* gradient) {
                                    if (gradient) (*gradient)[0] = 2 * (x[0] - 2);
                                    return (x[0] - 2) * (x[0] - 2);
                                  }});
    const ParetoFront front = findFront(request);
    QCOMPARE(front.stopReason, "points");
    VERIFY_NEAR(front.points(0, 0), -0.5 / (usualCurvature + 3), 1e-6);
    VERIFY_NEAR(front.points(0, 299), 2, 1e-6);
    VERIFY_NEAR(front.values(0, 299), 4 * (usualCurvature + 3) + 2, 1e-4);
  }
};

SMOP_TEST(SamplingTest)

}  // namespace smop::test

#include "sampling_test.moc"
