#include "ui/setup/problem_chooser.h"

#include <QFileInfo>
#include <QMessageBox>

#include "core/data/download.h"
#include "core/data/synthetic.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "core/run/problem_text.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/preferences.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/forms/problem_summary.h"

namespace smop {
namespace {

bool isSameEntry(const ProblemSpec& a, const ProblemSpec& b) {
  return a.builtIn == b.builtIn && lowerCase(a.dataset) == lowerCase(b.dataset) && a.data.path == b.data.path &&
         a.isTyped() == b.isTyped();
}

/// The file, or else the first lines that are not comments.
QString briefOf(const ProblemSpec& typed) {
  constexpr qsizetype kLongest = 28;
  if (!typed.file.empty()) return qt(typed.title());
  Strings lines = split(editableText(typed), '\n');
  std::erase_if(lines, [](const std::string& line) { return trimmed(line).empty() || line.starts_with('#'); });
  return qt(join(lines, "; ")).left(kLongest);
}

}  // namespace

ProblemChooser::ProblemChooser(SpecModel& model, std::shared_ptr<DatasetCache> cache, int threads)
    : model_(model),
      cache_(std::move(cache)),
      list_(comboBox("problem", tr("Problem"))),
      summary_(plainLabel()),
      editor_(new ProblemEditor(model)),
      edit_(pushButton("editProblem", {}, this, [this] { editProblem(); })),
      loading_(nullptr, threads) {
  summary_->setObjectName("problemSummary");
  summary_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  summary_->setMinimumWidth(100);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(4);
  for (QWidget* widget : std::initializer_list<QWidget*>{
           list_, summary_, editor_,
           rowOf({edit_, pushButton("openData", tr("Open data…"), this, [this] { askForDataFile(); })})}) {
    layout->addWidget(widget);
  }
  connect(list_, &QComboBox::activated, this, [this] { choose(ProblemSpec(listed_[list_->currentData().toInt()])); });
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

ProblemSpec ProblemChooser::asLastLeft(const ProblemSpec& fresh) const {
  if (isSameEntry(model_.spec().problem, fresh)) return model_.spec().problem;
  const auto& earlier = model_.earlierProblems();
  const auto found =
      std::ranges::find_if(earlier, [&](const ProblemSpec& problem) { return isSameEntry(problem, fresh); });
  return found == earlier.end() ? fresh : *found;
}

void ProblemChooser::fillList() {
  constexpr std::size_t kLongestHelp = 1000;
  const ProblemSpec& current = model_.spec().problem;
  list_->clear();
  listed_.clear();
  const auto add = [&](const QString& text, const ProblemSpec& problem, const std::string& help) {
    list_->addItem(text, qint64(listed_.size()));
    list_->setItemData(list_->count() - 1, tooltipText(qt(help)), Qt::ToolTipRole);
    if (listed_.emplace_back(problem) == current) list_->setCurrentIndex(list_->count() - 1);
  };
  for (const std::string& name : testProblemNames())
    add(qt(name), asLastLeft({.builtIn = name}), testProblem(name, 2).source);
  const ProblemSpec latest = asLastLeft({.formulas = {"x1^2 + x2^2", "(x1 - 1)^2 + 4*(x2 - 2)^2"}});
  add(latest.file.empty() ? tr("Your formulas") : tr("Your formulas: %1").arg(qt(latest.title())), latest, latest.file);
  for (const ProblemSpec& problem : model_.earlierProblems()) {
    if (problem.isTyped() && problem != latest)
      add(tr("Earlier: %1").arg(briefOf(problem)), problem, editableText(problem).substr(0, kLongestHelp));
  }
  list_->insertSeparator(list_->count());
  add(tr("Synthetic loans"), asLastLeft({.builtIn = kSyntheticName}), "A made-up data set with two groups.");
  for (const CatalogueEntry& entry : catalogue())
    add(qt(entry.name) + (findLocalCopy(entry) ? "" : tr(" (download…)")), asLastLeft({.dataset = entry.name}),
        entry.description);
  if (!current.data.path.empty()) add(qt(current.title()), current, current.data.path);
  for (const ProblemSpec& problem : model_.earlierProblems()) {
    if (!problem.data.path.empty()) add(qt(problem.title()), problem, problem.data.path);
  }
  list_->insertSeparator(list_->count());
  for (const std::string& name : galleryNames())
    add(qt(name), asLastLeft({.builtIn = name}), join(leadingComment(galleryText(name)), "\n"));
  chosenRow_ = list_->currentIndex();
  list_->setToolTip(list_->currentData(Qt::ToolTipRole).toString());
}

void ProblemChooser::choose(const ProblemSpec& problem) {
  if (list_->currentIndex() == chosenRow_) return;
  problem.dataset.empty() ? model_.setProblem(problem) : chooseFromCatalogue(problem);
  list_->setCurrentIndex(chosenRow_);
}

void ProblemChooser::chooseFromCatalogue(const ProblemSpec& problem) {
  const CatalogueEntry& entry = catalogueEntry(problem.dataset);
  const auto use = [this, problem] { model_.setProblem(problem); };
  if (findLocalCopy(entry)) {
    use();
    return;
  }
  QMessageBox question(
      QMessageBox::Question, tr("Download"),
      qt(entry.description + "\n\nThere is no copy on this computer. Download it into your cache from " +
         downloadUrl(entry.files.front()) + "?"),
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

void ProblemChooser::askForDataFile() {
  // LIBSVM files have no ending, so nothing is filtered out.
  if (const QString path = askOpenPath(this, tr("Open a data file"), {}); !path.isEmpty()) openDataFile(path);
}

void ProblemChooser::openDataFile(const QString& path) {
  const std::string file = QFileInfo(path).absoluteFilePath().toStdString();
  importData(asLastLeft({.data = {.path = file}}));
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
  if (!before || !isSameEntry(*before, problem) || before->file != problem.file ||
      std::exchange(earlier_, model_.earlierProblems()) != model_.earlierProblems())
    fillList();
  if (before == problem) return;
  const bool isTyped = problem.isTyped();
  editor_->setVisible(isTyped);
  summary_->setVisible(!isTyped);
  edit_->setEnabled(!problem.title().empty());
  edit_->setText(problem.isData() ? tr("Data settings…") : tr("Edit problem…"));
  edit_->setAccessibleName(edit_->text());
  showAsFault(*summary_, false);
  summary_->setToolTip({});
  loading_.abandon();
  if (problem.isData()) {
    describeData();
  } else {
    summary_->setText(problem.builtIn.empty() ? tr("Choose a problem.") : builtInSummary(problem));
  }
}

void ProblemChooser::describeData() {
  summary_->setText(tr("Reading…"));
  loading_.start(
      [spec = model_.spec(), cache = cache_](const Monitor& monitor) {
        return describeDataset(*cache->get(spec, monitor), spec.problem.tradeOff);
      },
      [this](const ProblemInfo& problem) {
        const std::string notices = problem.notices.empty()
                                        ? ""
                                        : "\n" + countText(std::ssize(problem.notices), "notice") + " in Data settings";
        summary_->setText(dataSummary(problem) + qt(notices));
        summary_->setToolTip(tooltipText(qt(join(problem.notices, "\n"))));
      });
}

}  // namespace smop
