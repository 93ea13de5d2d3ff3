#include "ui/forms/problem_summary.h"

#include <QRegularExpression>

#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

QString testProblemSummary(const ProblemSpec& problem) {
  constexpr qsizetype kLongestFormula = 130;
  const TestProblem test = testProblem(problem.builtIn, problem.dimension);
  QStringList lines;
  for (const std::string& formula : test.formulas) {
    QString shown = qt(formula)
                        .replace(QRegularExpression(R"((\.\d{3})\d+)"), "\\1")
                        .replace("^2", "²")
                        .replace("^3", "³")
                        .replace("^4", "⁴")
                        .replace('-', "−")
                        .replace('*', "·");
    for (Index j = std::min<Index>(test.dimension, 30); j > 0; --j)
      shown.replace("x" + QString::number(j), "x" + qt(subscriptText(j)));
    lines << "f" + qt(subscriptText(lines.size() + 1)) + " = " +
                 (shown.size() > kLongestFormula ? shown.left(kLongestFormula) + "…" : shown);
  }
  return lines.join('\n');
}

}  // namespace

QString dataSummary(const ProblemInfo& problem) {
  const Encoding& encoding = problem.features->encoding;
  Strings lines{countText(totalTerms(problem.groupSizes), "row") + ", " + countText(encoding.featureCount, "feature"),
                "Predicts " + encoding.labelName + (encoding.isRegression ? ", a quantity" : ": " + encoding.positive)};
  for (Index g = 0; g < std::ssize(problem.groupNames); ++g) {
    lines.push_back((problem.tradeOff == TradeOff::Groups ? "f" + subscriptText(g + 1) + ": " : "") +
                    problem.groupNames[g] + " (" + countText(problem.groupSizes[g]) + ")");
  }
  if (problem.heldOutRows > 0) lines.push_back(countText(problem.heldOutRows, "more row") + " held out");
  return qt(join(lines, "\n"));
}

QString problemSummary(const ProblemSpec& problem, const formula::StatedProblem& stated) {
  QString added;
  for (const Strings* flags : {&problem.variables, &problem.constraints}) {
    if (!flags->empty()) added += qt("\nWith " + join(*flags, "; "));
  }
  if (isTestProblem(problem.builtIn)) return testProblemSummary(problem) + added;
  constexpr qsizetype kLongestComment = 200;
  Strings comment = leadingComment(problem.isTyped() ? problem.text : galleryText(problem.builtIn));
  // A design goes on to its units, and a benchmark only to its source.
  if (!problem.isTyped() && !isDesign(problem.builtIn)) comment.resize(1);
  return (qt(join(comment, " ")).left(kLongestComment) + "\n" + statementSummary(stated) + added).trimmed();
}

QString statementSummary(const formula::StatedProblem& problem) {
  std::string text = countText(std::ssize(problem.objectives), "objective") + " of " +
                     countText(std::ssize(problem.variables), "variable");
  if (const Index discrete = std::ranges::count_if(problem.variables, &formula::Variable::isDiscrete); discrete > 0)
    text += " (" + (discrete == std::ssize(problem.variables) ? "all" : countText(discrete)) + " discrete)";
  if (!problem.constraints.empty()) text += ", " + countText(std::ssize(problem.constraints), "constraint");
  if (!problem.randoms.empty()) text += ", " + countText(std::ssize(problem.randoms), "random parameter");
  for (const formula::StatedTable& table : problem.tables)
    text += ", " + countText(table.file->numbers.rows(), "row") + " in " + table.name;
  return qt(text + ".");
}

}  // namespace smop
