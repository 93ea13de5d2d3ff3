#include "core/base/thread.h"
#include "core/formula/stated_problem.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class LanguageTest : public QObject {
  Q_OBJECT

  struct Derivatives {
    double value = 0;
    Vector gradient;
    Matrix hessian;
  };

  static formula::StatedProblem stated(const std::string& text) { return formula::compile({{text}}); }

  static Derivatives at(const formula::Tape& tape, const Vector& x) {
    const Index used = std::ssize(tape.variables);
    formula::TapePlayer player(tape, 1);
    for (Index k = 0; k < used; ++k) player.input(k).setConstant(x[tape.variables[k]]);
    Derivatives result{*player.evaluate(1), Vector::Zero(x.size()), Matrix::Zero(x.size(), x.size())};
    Matrix hessian = Matrix::Zero(used, used);
    player.addCurvature(Matrix::Identity(used, used), hessian, Execution());
    result.hessian(tape.variables, tape.variables) = hessian;
    for (Index k = 0; k < used; ++k) result.gradient[tape.variables[k]] = player.slopes(k)[0];
    return result;
  }

  static Derivatives at(const std::string& text, const Vector& x) { return at(stated(text).objectives.at(0).tape, x); }

  static std::string randomFormula(Random& random, int depth) {
    if (depth == 0 || random.below(8) == 0)
      return random.below(4) == 0 ? exactText(random.uniform(0.2, 3)) : "x" + std::to_string(1 + random.below(3));
    const std::string a = "(" + randomFormula(random, depth - 1) + ")";
    const std::string b = "(" + randomFormula(random, depth - 1) + ")";
    const formula::Operation& operation = formula::operations()[random.below(std::ssize(formula::operations()))];
    const std::string name(operation.name);
    if (name[0] == ' ')
      return Strings{a + "^2", a + "^5", a + "^-1.5", "-" + a, "x1>x2?" + a + ":" + b}[random.below(5)];
    if (std::isalpha(name[0]) == 0) return a + name + b;
    return operation.operands == 1 ? name + a + "*" + b : name + "(" + a + "," + b + ")";
  }

 private slots:
  // The values are muParser 2.3.3's, which read the formulas of workspace versions 1 and 2.
  void formulasKeepTheirMeaning_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<double>("value");
    for (const auto& [text, value] :
         std::initializer_list<std::pair<const char*, double>>{{"-x1^2", -9},
                                                               {"2^x1^2", 512},
                                                               {"2^-x1*3", 0.375},
                                                               {"2^-x1^2", 0.001953125},
                                                               {"x1/-2/2", -0.75},
                                                               {"x1--2", 5},
                                                               {"x1*+2", 6},
                                                               {"3>2>1", 0},
                                                               {"2<x1==1", 1},
                                                               {"1||0&&0", 1},
                                                               {"x1&&0.5", 1},
                                                               {"x1?1:2+3", 1},
                                                               {"0?1:0?2:3", 3},
                                                               {"x1?x2>0?5:6:7", 6},
                                                               {"x1<4&&x2<0?1:2", 1},
                                                               {"rint(x2)", -2},
                                                               {"sign(x2)", -1},
                                                               {"avg(1,2,6)+sum(x1)+min(x1)", 9},
                                                               {"log(e^x1)+cos(pi)+ln(_e)", 3},
                                                               {"log2(8)+log10(100)", 5},
                                                               {".5*x1+5.*x1+1.e2+1E+3+007", 1123.5},
                                                               {"atan2(x1,x1)*4/pi", 1},
                                                               {"x1!=3", 0},
                                                               {"max(x2,1,x1)", 3}})
      QTest::newRow(text) << text << value;
  }

  void formulasKeepTheirMeaning() {
    QFETCH(const QString, text);
    QFETCH(const double, value);
    QCOMPARE(at(text.toStdString(), Eigen::Vector2d(3, -2.5)).value, value);
  }

  void derivativesAgreeWithDifferences() {
    constexpr double kStep = 1e-6;
    Random random(11, Stream::Noise);
    int compared = 0;
    for (int trial = 0; trial < 1500; ++trial) {
      const std::string text = randomFormula(random, 3);
      const formula::Tape tape = stated(text).objectives[0].tape;
      const Vector x = Eigen::Vector3d(random.uniform(0.1, 0.9), random.uniform(0.1, 2), random.uniform(-2, 2));
      const Vector step = kStep * randomMatrix(random, 3, 1);
      const auto [value, gradient, hessian] = at(tape, x);
      const Derivatives below = at(tape, x - step);
      const Derivatives above = at(tape, x + step);
      // Differences mean nothing beside a pole, a jump or the domain's edge, or on a very fine ripple.
      if (!(std::abs(value) < 1e3 && std::abs(above.value - below.value) < 1e3 * kStep)) continue;
      if ((above.gradient - below.gradient).norm() > 1e6 * kStep) continue;
      ++compared;
      const double size = 1 + gradient.norm() + hessian.norm();
      QVERIFY2(std::abs(gradient.dot(step) - (above.value - below.value) / 2) < 1e-5 * kStep * size, text.c_str());
      QVERIFY2((hessian * step - (above.gradient - below.gradient) / 2).norm() < 1e-4 * kStep * size, text.c_str());
    }
    QVERIFY(compared > 700);
  }

  void anUndefinedValueIsNeverHidden() {
    for (const char* text : {"max(sqrt(x1), 0)", "max(0, sqrt(x1))", "min(sqrt(x1), 0)", "min(0, 1, sqrt(x1))"})
      QVERIFY2(std::isnan(at(text, -Vector::Ones(1)).value), text);
  }

  void aBranchNotTakenLeavesNoTrace() {
    const Derivatives result = at("x1 > 0 ? sqrt(x1) : x1^2", -Vector::Ones(1));
    QCOMPARE(result.value, 1.0);
    QCOMPARE(result.gradient[0], -2.0);
    QCOMPARE(result.hessian(0, 0), 2.0);
  }

  void aRootHasAFiniteSlopeAtZero() {
    const Derivatives result = at("x2 - sqrt(x1 / x2) - x1^0.3", Eigen::Vector2d(0, 2));
    QVERIFY(result.gradient[0] < -1e10 && result.gradient.allFinite() && result.hessian.allFinite());
    QCOMPARE(result.gradient[1], 1.0);
  }

  void everyStatementIsUnderstood() {
    const formula::StatedProblem problem = stated(R"(# All forms
      constant n = 3
      constant top = [4, 5, 2 * n]
      variable σ, e in [-1, 1]   # e is Euler's number no more
      variable x[i] in [0, top[i]] for i in 1..n
      variable slack >= 2
      random load[1..2] ~ lognormal(0, 0.5)
      let running[i] = x[i] + (i > 1 ? running[i - 1] : 0) for i in 1..n
      let volume = prod(x) * sum(x[i] for i in 2..1) +
                   prod(x[i]^i for i in 1..n)
      maximize volume
      minimise part[k] = running[k] * e for k in 2..3
      subject to band: 0 <= σ + slack <= part[2]
      subject to x[i] >= x[i + 1]   for i in 1..n - 1
      subject to (σ + 1) == avg(load))");
    const Vector x = Vector::LinSpaced(6, 1, 6);
    QCOMPARE(problem.variables.size(), 6U);
    QCOMPARE(problem.variables[4].name, "x[3]");
    QCOMPARE(problem.variables[4].high, 6.0);
    QCOMPARE(problem.variables[5].high, kInfinity);
    QCOMPARE(problem.randoms.size(), 2U);
    QCOMPARE(problem.objectives[0].name, "volume");
    QCOMPARE(at(problem.objectives[0].tape, x).value, -3.0 * 16 * 125);
    QCOMPARE(problem.objectives[2].name, "part[3]");
    QCOMPARE(at(problem.objectives[2].tape, x).value, 24.0);
    Strings names;
    for (const formula::Constraint& constraint : problem.constraints) names.push_back(constraint.name);
    QCOMPARE(join(names, "|"),
             "band (1)|band (2)|x[i] >= x[i + 1] (i = 1)|x[i] >= x[i + 1] (i = 2)|(σ + 1) == avg(load)");
    QCOMPARE(at(problem.constraints[1].tape, x).value, -7.0);
    QCOMPARE(at(problem.constraints[2].tape, x).value, 1.0);
    QVERIFY(problem.constraints[4].isEquality && problem.warnings.empty());
  }

  void faultsAreLocated_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("message");
    QTest::addColumn<QString>("marked");
    const auto row = [](const char* text, const char* message, const char* marked) {
      QTest::newRow(replaceAll(text, "\n", " / ").c_str()) << text << message << marked;
    };
    row("x1\n\nx1 + y", "Line 3: Unknown name \"y\"", "y");
    row("x0", "x1 to x1000", "x0");
    row("x1 = 2", "right-hand side", "=");
    row("x1*1,5", "decimals with a point", ",");
    row("x1² − ∑x2", "sum(x[i]^2", "∑");
    row("x1 × LOG(x2)", "log10 or ln", "LOG");
    row("np.round(x1)", "\"np.round\"; write round", "np.round");
    row("x1 % 2", "mod(a, b)", "%");
    row("max x1", "Write maximise", "max");
    row("x2\n(x1\nx2", "Line 2: This parenthesis is not closed", "(");
    row("2x1", "Write *", "x1");
    row("x1 +\nminimise x2", "Line 1: A value is missing", "+");
    row("(sni(x1))", "Unknown function", "sni");
    row("sin(x1, 2)", "takes 1 value, not 2", "sin(x1, 2)");
    row("variables x", "begins with variable", "variables");
    row("variable x in [2, 1]", "No value of x", "variable x in [2, 1]");
    row("variable x, x", "already in use", "x");
    row("variable x[3]\nx[1]", "a range is written", "x[1]");
    row("variable x[1..3]\nsum(x[i] for i in 0..3)", "no x[0]; the indices run from 1 to 3", "x[i]");
    row("variable x[1..3]\nx2", "write x[2]", "x2");
    row("variable x[1..3]\nx^2", "x is a vector", "x");
    row("variable x[1..2.5]", "whole number", "2.5");
    row("variable a\nvariable b in [0, a]", "cannot depend on a variable", "a");
    row("constant c = x1", "use let", "x1");
    row("let sin = 1", "word of the language", "sin");
    row("random r ~ gamma(1, 2)", "normal(mean, deviation)", "gamma(1, 2)");
    row("random r ~ normal(1, -2)", "negative", "normal(1, -2)");
    row("subject to x1 < 1", "Write <=", "<");
    row("subject to x1 = 1", "Write ==", "=");
    row("subject to x1 => 1", "Write >=", "=");
    row("subject to x1 >= 1 and x1 <= 2", "a statement of its own", "and");
    row("subject to x1 >= inf", "never met", "x1 >= inf");
    row("sin x1", "with brackets", "sin");
    row("variable w > 0", "Write >= in a bound", ">");
    row("variable w in [0, inf)", "ends with ]", ")");
    row("minimise cost: x1", "Name an objective", "cost");
    row("subject to x1 + 1", "compares two sides", "x1 + 1");
    row("sum(i for i in 1..1e12)", "limit of 200,000 operations", "1e12");
    row("variable x[1..1e12]", "limit of 1,000 variables", "x");
  }

  void faultsAreLocated() {
    QFETCH(const QString, text);
    QFETCH(const QString, message);
    QFETCH(const QString, marked);
    try {
      stated(text.toStdString());
      QFAIL("It was accepted.");
    } catch (const formula::Fault& fault) {
      VERIFY_CONTAINS(fault.what(), message.toStdString());
      QCOMPARE(text.toStdString().substr(fault.span().start, fault.span().length), marked.toStdString());
    }
  }

  void likelyMistakesGetAWarning() {
    VERIFY_CONTAINS(stated("x1\n(x2 <= 4*x1)").warnings.at(0).message, "Line 2: This objective is a comparison");
    VERIFY_CONTAINS(stated("variable a, b\nminimise a").warnings.at(0).message, "No objective or constraint uses b");
    VERIFY_CONTAINS(stated("variable a\nminimise a\n + a^2").warnings.at(0).message,
                    "Line 3: This line is an objective");
    QVERIFY(stated("(x1 <= 1) * x2\n-x1\nx1 < 0 ? 1 : x2").warnings.empty());
  }

  void pastedFormulasKeepTheirMeaning() {
    const Vector x = Eigen::Vector2d(3, 4);
    for (const auto& [text, value] : std::initializer_list<std::pair<const char*, double>>{
             {"(x1\u00A0−\u20091)² + 2 × x2·(1 – ½) ÷ 4", 5},
             {"10⁻¹ * x₁²⁰ / x1**19 + √(𝑥₂) + 1e−1", 2.4},
             {"-x1**2 + np.sqrt(x2) + math.pow(x1 - 1, 1 + 2) * np.square(x2) + np.cos(np.pi)", 120},
             {"np.where(x1 > x2, 1, np.maximum(x1, 2)) + std::fabs(-x2) + np.arctan(0)", 7},
             {"=POWER(SQRT(x2), 3) + COS(PI()) + IF(x1 <> 3, 9, AVERAGE(x1, 5))", 11},
             {"variable x[1..2]; constant c = [[1, 2], [3, 4]]\n% a note\nx(1).^2 .* c(2, 1) ... \n + x(2)./2; % more",
              29},
             {"variable a, b ∈ [0, ∞]\nMinimize: a * \\\n b\ns.t. a ≤ b\nSubject to: b ≥ 1", 12},
             {"variable SQRT, np\nlet pow(a, b) = a - b\nconstant POWER = [5, 6]\npow(SQRT, np) + POWER[2]", 5}}) {
      VERIFY_NEAR(at(text, x).value, value, 1e-12);
    }
  }

  void allFaultsAreReportedAtOnceButNotTheirEffects() {
    const std::string said = refusalOf([] {
      stated(
          "variable a, b\nlet c = |a| % 2\nminimise c + 1\nminimise sum(LOG(i) for i in 1..2)\nminimise sum(i * 2a for "
          "i in 1..2)\n"
          "subject to sum(i * d for i in 1..2) <= 1");
    });
    Strings lines = split(said, '\n');
    for (std::string& line : lines) line.resize(15);
    QCOMPARE(join(lines, "|"), "Line 2: Write a|Line 2: Write a|Line 4: Unknown|Line 5: Write *|Line 6: Unknown");
  }

  void aKeywordOrACommaThatMisleadsGetsAWarning() {
    for (const auto& [text, warning] : std::initializer_list<std::pair<const char*, const char*>>{
             {"x1\nmax (x1 + x2) / 2", "write maximise in place of max"},
             {"constant w = [0,5, 1,5]", "0,5 is read as two numbers"},
             {"constant w = [1,05]", "as 1.05"},
             {"max(x1,2*0,5)", "0,5 is read as two numbers"},
             {"variable d in {1,5, 2}", "1,5 is read as two numbers"},
             {"subject to x1 <= 3\n  x1 >= x2", "repeat subject to"}})
      VERIFY_CONTAINS(stated(text).warnings.at(0).message, warning);
    QVERIFY(stated("constant w = [[1,2], [3,4]]\nconstant v = [1,2,30]\nmax(x1,2, x2) + max(0,5*x1) + max(v)")
                .warnings.empty());
  }

  void whatIsUndefinedIsNamed() {
    const auto outcomeOf = [](const std::string& objective) {
      return resultOf(statedSpec(Task::Front, "variable a in [1, 2]\n-a\nminimise cost = " + objective, "method=dmop"))
          .methods[0]
          .outcome();
    };
    VERIFY_CONTAINS(outcomeOf("a * (-5)^0.5"), "\"cost\" is undefined at every start, as the problem takes (-5) ^ 0.5");
    VERIFY_CONTAINS(outcomeOf("1 + exp(log(a - a - 2))"), "it takes log(-2): narrow the bounds");
    const RunResult agreed =
        resultOf(statedSpec(Task::Front, "variable a in [0, 2]\n(a - 1)^2\n3 * (a - 1)^2", "method=dmop"));
    VERIFY_CONTAINS(join(agreed.methods[0].remarks(), " "), "The objectives do not conflict");
  }

  void aWorkersStackHoldsTheDeepestNesting() {
    const os::Thread worker([] {
      QCOMPARE(at(std::string(400, '(') + "x1" + std::string(400, ')'), Vector::Ones(1)).value, 1.0);
      VERIFY_REFUSED(stated(std::string(9000, '(') + "x1" + std::string(9000, ')')), "nested deeper");
      VERIFY_REFUSED(stated(std::string(9000, '-') + "x1"), "nested deeper");
    });
  }

  void limitsAreKept() {
    std::string sum = "x1";
    while (sum.size() < 100'000) sum += "+x1";
    QCOMPARE(at(sum, Vector::Ones(1)).value, static_cast<double>(sum.size() + 1) / 3);
    VERIFY_REFUSED(stated(std::string(1'000'001, ' ')), "limit of 1,000,000 bytes");
    VERIFY_REFUSED(stated("sum(sum(sum(x1 for k in 1..999) for j in 1..999) for i in 1..999)"), "operations");
  }
};

SMOP_TEST(LanguageTest)

}  // namespace smop::test

#include "language_test.moc"
