#include "ui/setup/problem_opener.h"

#include <QFileInfo>
#include <QMessageBox>

#include "core/data/download.h"
#include "core/formula/test_problems.h"
#include "core/run/problem_text.h"
#include "ui/common/preferences.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/import_dialog.h"

namespace smop {

ProblemOpener::ProblemOpener(SpecModel& model, QWidget* window)
    : model_(model), window_(window), editor_(new ProblemEditor(model, window)) {
  connect(editor_, &ProblemEditor::runRequested, this, &ProblemOpener::ready);
}

void ProblemOpener::announce() {
  emit opened();
  emit ready();
}

void ProblemOpener::open(const ProblemSpec& problem, Approach approach) {
  const auto use = [this, problem, approach] {
    model_.takeUp(problem, approach);
    announce();
  };
  if (problem.dataset.empty() || findLocalCopy(catalogueEntry(problem.dataset))) return use();
  const CatalogueEntry& entry = catalogueEntry(problem.dataset);
  QMessageBox question(
      QMessageBox::Question, tr("Download"),
      qt(entry.description + "\n\nThere is no copy on this computer. Download it into your cache from " +
         downloadUrl(entry.files.front()) + "?"),
      QMessageBox::Yes | QMessageBox::No, window_);
  question.setTextFormat(Qt::PlainText);
  if (question.exec() == QMessageBox::Yes)
    jobWithProgress(window_, tr("Downloading"))
        .start([&entry](const Monitor& monitor) { download(entry, monitor); }, use);
}

void ProblemOpener::write(const ProblemSpec& problem) {
  model_.takeUp(problem, Approach::Answer);
  emit opened();
  editor_->showWindow();
}

void ProblemOpener::openProblemFile(const QString& path) {
  editor_->openFile(path, [this] { announce(); });
}

void ProblemOpener::edit() {
  const ProblemSpec problem = model_.spec().problem;
  if (problem.isData()) return importData(problem, false);
  if (!problem.isTyped()) {
    ProblemSpec copy = problem;
    if (isTestProblem(problem.builtIn)) {
      copy.box = startBoxOf(problem);
      copy.noiseWidth = problem.noise().width;
    }
    copy.setText(editableText(problem));
    model_.setProblem(copy);
  }
  editor_->showWindow();
}

void ProblemOpener::openDataFile(const QString& path) {
  if (path.isEmpty()) return;
  // Who brings a table wants a gap closed, which the paper's trade-off hardly does.
  const ProblemSpec fresh{.data = {.path = QFileInfo(path).absoluteFilePath().toStdString()},
                          .tradeOff = TradeOff::Parity};
  importData(model_.asLastLeft(fresh), true);
}

void ProblemOpener::importData(ProblemSpec problem, bool isNew) {
  RunSpec spec = isNew ? withPreset(model_.spec(), Preset::Refined) : model_.spec();
  spec.problem = std::move(problem);
  auto* dialog = new ImportDialog(spec, window_);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &QDialog::accepted, this, [this, dialog, isNew] {
    isNew ? model_.takeUp(dialog->problem(), Approach::Answer) : model_.setProblem(dialog->problem());
    if (!dialog->problem().data.path.empty()) Preferences().addRecentFile(qt(dialog->problem().data.path));
    announce();
  });
  dialog->open();
}

}  // namespace smop
