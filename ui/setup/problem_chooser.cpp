#include "ui/setup/problem_chooser.h"

#include <QFileInfo>
#include <QMessageBox>

#include "core/data/synthetic.h"
#include "core/problem/test_problems.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/preferences.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/forms/problem_summary.h"

namespace smop {
namespace {

/// What identifies a problem's entry in the list.
QString listKey(const ProblemSpec& problem) {
  if (!problem.formulas.empty()) return "formulas";
  if (!problem.data.path.empty()) return "file";
  return qt(problem.dataset.empty() ? "problem " + problem.builtIn : "dataset " + lowerCase(problem.dataset));
}

}  // namespace

ProblemChooser::ProblemChooser(SpecModel& model, std::shared_ptr<DatasetCache> cache, int threads)
    : model_(model),
      cache_(std::move(cache)),
      list_(comboBox("problem", tr("Problem"))),
      summary_(plainLabel()),
      formulas_(new FormulaEditor(model)),
      edit_(pushButton("editProblem", {}, this, [this] { editProblem(); })),
      loading_(nullptr, threads) {
  summary_->setObjectName("problemSummary");
  summary_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  summary_->setMinimumWidth(100);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(4);
  for (QWidget* widget : std::initializer_list<QWidget*>{
           list_, summary_, formulas_,
           rowOf({edit_, pushButton("openData", tr("Open data…"), this, [this] { askForDataFile(); })})}) {
    layout->addWidget(widget);
  }
  connect(list_, &QComboBox::activated, this, [this] { choose(list_->currentData().toString()); });
  connect(&model, &SpecModel::changed, this, &ProblemChooser::refresh);
  connect(&loading_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    summary_->setText(stage + "… " + (share < 0 ? "" : qt(percentText(share))));
  });
  connect(&loading_, &BackgroundJob::failed, this, [this](const QString& message) {
    summary_->setText(message);
    showAsFault(*summary_, true);
  });
  refresh();
}

void ProblemChooser::fillList() {
  list_->clear();
  const auto add = [this](const QString& text, const ProblemSpec& problem, const std::string& help) {
    list_->addItem(text, listKey(problem));
    list_->setItemData(list_->count() - 1, tooltipText(qt(help)), Qt::ToolTipRole);
  };
  for (const std::string& name : testProblemNames()) add(qt(name), {.builtIn = name}, testProblem(name, 2).source);
  add(tr("Your formulas"), {.formulas = lastFormulas_}, {});
  list_->insertSeparator(list_->count());
  add(tr("Synthetic loans"), {.builtIn = kSyntheticName}, "A made-up data set with two groups.");
  for (const CatalogueEntry& entry : catalogue())
    add(qt(entry.name) + (findLocalCopy(entry) ? "" : tr(" (download…)")), {.dataset = entry.name}, entry.description);
  if (!lastFile_.data.path.empty()) add(qt(lastFile_.title()), lastFile_, lastFile_.data.path);
  list_->setCurrentIndex(list_->findData(listKey(model_.spec().problem)));
  list_->setToolTip(list_->currentData(Qt::ToolTipRole).toString());
}

void ProblemChooser::choose(const QString& key) {
  const std::string name = key.section(' ', 1).toStdString();
  if (key == listKey(model_.spec().problem)) return;
  if (key.startsWith("dataset")) chooseFromCatalogue(catalogueEntry(name));
  if (key.startsWith("problem")) model_.setProblem({.builtIn = name});
  if (key == "formulas") model_.setProblem({.formulas = lastFormulas_});
  if (key == "file") model_.setProblem(lastFile_);
  list_->setCurrentIndex(list_->findData(listKey(model_.spec().problem)));
}

void ProblemChooser::chooseFromCatalogue(const CatalogueEntry& entry) {
  const auto use = [this, &entry] { model_.setProblem({.dataset = entry.name}); };
  if (findLocalCopy(entry)) {
    use();
    return;
  }
  QMessageBox question(
      QMessageBox::Question, tr("Download"),
      qt(entry.description + "\n\nThere is no copy on this computer. Download it into your cache from " +
         downloadUrl(entry) + "?"),
      QMessageBox::Yes | QMessageBox::No, this);
  question.setTextFormat(Qt::PlainText);
  if (question.exec() == QMessageBox::Yes)
    jobWithProgress(this, tr("Downloading")).start([&entry](const Monitor& monitor) { download(entry, monitor); }, use);
}

void ProblemChooser::editProblem() {
  const ProblemSpec problem = model_.spec().problem;
  if (problem.isData()) {
    importData(problem);
    return;
  }
  const TestProblem test = testProblem(problem.builtIn, problem.dimension);
  model_.setProblem({.formulas = test.formulas,
                     .box = problem.box.value_or(test.startBox),
                     .noiseWidth = problem.noise().width,
                     .noiseSamples = problem.noiseSamples});
  formulas_->setFocus();
}

void ProblemChooser::askForDataFile() {
  // LIBSVM files have no ending, so nothing is filtered out.
  if (const QString path = askOpenPath(this, tr("Open a data file"), {}); !path.isEmpty()) openDataFile(path);
}

void ProblemChooser::openDataFile(const QString& path) {
  const std::string file = QFileInfo(path).absoluteFilePath().toStdString();
  importData(file == lastFile_.data.path ? lastFile_ : ProblemSpec{.data = {.path = file}});
}

void ProblemChooser::importData(ProblemSpec problem) {
  RunSpec spec = model_.spec();
  spec.problem = std::move(problem);
  auto* dialog = new ImportDialog(spec, window());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &QDialog::accepted, this, [this, dialog] {
    described_.reset();  // The file may have changed under the same settings.
    model_.setProblem(dialog->problem());
    if (!dialog->problem().data.path.empty()) Preferences().addRecentFile(qt(dialog->problem().data.path));
  });
  dialog->open();
}

void ProblemChooser::refresh() {
  const ProblemSpec& problem = model_.spec().problem;
  const std::optional<ProblemSpec> before = std::exchange(described_, problem);
  if (before == problem) return;
  const bool isTyped = !problem.formulas.empty();
  if (isTyped) lastFormulas_ = problem.formulas;
  if (!problem.data.path.empty()) lastFile_ = problem;
  if (!before || before->title() != problem.title()) fillList();
  formulas_->setVisible(isTyped);
  summary_->setVisible(!isTyped);
  edit_->setEnabled(!isTyped && !problem.title().empty());
  edit_->setText(problem.isData() ? tr("Data settings…") : tr("Edit formulas"));
  edit_->setAccessibleName(edit_->text());
  showAsFault(*summary_, false);
  summary_->setToolTip({});
  loading_.abandon();
  if (problem.isData()) {
    describeData();
  } else {
    summary_->setText(problem.builtIn.empty() ? tr("Choose a problem.") : testProblemSummary(problem));
  }
}

void ProblemChooser::describeData() {
  summary_->setText(tr("Reading…"));
  loading_.start([spec = model_.spec(),
                  cache = cache_](const Monitor& monitor) { return describeDataset(*cache->get(spec, monitor)); },
                 [this](const ProblemInfo& problem) {
                   const std::string notices =
                       problem.notices.empty()
                           ? ""
                           : "\n" + countText(std::ssize(problem.notices), "notice") + " in Data settings";
                   summary_->setText(dataSummary(problem) + qt(notices));
                   summary_->setToolTip(tooltipText(qt(join(problem.notices, "\n"))));
                 });
}

}  // namespace smop
