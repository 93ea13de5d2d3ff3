#include "ui/start/gallery_entries.h"

#include <QFile>

#include "core/data/catalogue.h"
#include "core/data/synthetic.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "core/run/problem_text.h"
#include "ui/common/widgets.h"
#include "ui/models/run_names.h"

namespace smop {
namespace {

constexpr const char* kNewProblem =
    "# Change this example to your own.\n"
    "variable radius, height in [1, 20]\n"
    "minimise metal = 2 * pi * radius * (radius + height)\n"
    "maximise volume = pi * radius^2 * height\n"
    "subject to grip: radius <= 5\n";

QString pictureFor(const std::string& name) {
  return QFile::exists(qt(":/smop/gallery/" + name + ".svg")) ? qt("gallery/" + name) : "icons/table";
}

/// Its first lines that are not comments.
QString briefOf(const ProblemSpec& typed) {
  constexpr std::size_t kLongest = 400;
  Strings lines = split(editableText(typed).substr(0, kLongest), '\n');
  std::erase_if(lines, [](const std::string& line) { return trimmed(line).empty() || line.starts_with('#'); });
  return qt(join(lines, "; "));
}

void addOwn(std::vector<GalleryEntry>& entries, const SpecModel& model) {
  std::vector<ProblemSpec> problems = model.earlierProblems();
  problems.insert(problems.begin(), model.spec().problem);
  const QString heading = QObject::tr("Yours");
  for (const ProblemSpec& problem : problems) {
    if (!problem.data.path.empty())
      entries.push_back({heading, qt(titleOf(problem)), qt(problem.data.path), "icons/table", problem});
    if (problem.isTyped()) {
      entries.push_back(
          {heading, qt(titleOf(problem)), briefOf(problem), "icons/formula", problem, Approach::Answer, true});
    }
  }
}

void addNoisy(std::vector<GalleryEntry>& entries, const SpecModel& model) {
  for (const std::string& name : testProblemNames()) {
    entries.push_back({QObject::tr("Test problems with noise, to compare the methods on"), qt(name),
                       qt("The front is " + testProblem(name, 2).frontShape + "."), pictureFor(name),
                       model.asLastLeft({.builtIn = name}), Approach::CompareAsPublished});
  }
}

void addStated(std::vector<GalleryEntry>& entries, const SpecModel& model, const QString& heading,
               bool (*belongs)(const std::string& name)) {
  for (const std::string& name : galleryNames()) {
    if (!belongs(name)) continue;
    entries.push_back({heading, qt(name), qt(leadingComment(galleryText(name)).front()), pictureFor(name),
                       model.asLastLeft({.builtIn = name})});
  }
}

void addDataSets(std::vector<GalleryEntry>& entries, const SpecModel& model) {
  // As published, a front of more rows takes many minutes.
  constexpr Index kMostRowsAsPublished = 10'000;
  const QString heading = QObject::tr("Data sets with two groups");
  entries.push_back({heading, QObject::tr("Synthetic loans"), QObject::tr("A made-up table, to find a fair model on."),
                     pictureFor(kSyntheticName),
                     model.asLastLeft({.builtIn = kSyntheticName, .tradeOff = TradeOff::Parity})});
  for (const CatalogueEntry& entry : catalogue()) {
    entries.push_back(
        {heading, qt(entry.name), qt(entry.summary) + (findLocalCopy(entry) ? "" : QObject::tr(" To be downloaded.")),
         pictureFor(entry.name), model.asLastLeft({.dataset = entry.name}),
         entry.files.front().rows > kMostRowsAsPublished ? Approach::CompareRefined : Approach::CompareAsPublished});
  }
}

}  // namespace

std::vector<GalleryEntry> galleryEntries(const SpecModel& model) {
  std::vector<GalleryEntry> entries;
  addOwn(entries, model);
  addNoisy(entries, model);
  const QString designs = QObject::tr("Engineering designs");
  addStated(entries, model, designs, [](const std::string& name) { return isDesign(name) && !isAboutRisk(name); });
  entries.push_back({designs,
                     QObject::tr("A new problem"),
                     QObject::tr("Write your own variables, objectives and limits."),
                     "icons/formula",
                     {.text = kNewProblem},
                     Approach::Answer,
                     true});
  addStated(entries, model, QObject::tr("Cost against risk, and formulas fitted to data"), isAboutRisk);
  addDataSets(entries, model);
  addStated(entries, model, QObject::tr("Benchmarks with bounds and constraints"),
            [](const std::string& name) { return !isDesign(name); });
  return entries;
}

}  // namespace smop
