#include "ui/dialogs/study_dialog.h"

#include <QCoreApplication>

#include "core/base/errors.h"
#include "core/data/catalogue.h"
#include "core/data/synthetic.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "core/study/reproduction.h"
#include "ui/common/banner.h"
#include "ui/common/control_names.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/study_results.h"
#include "ui/forms/method_chooser.h"
#include "ui/forms/option_form.h"
#include "ui/plots/figure_sets.h"

namespace smop {
namespace {

void runAndPresent(QWidget* window, int threads, const std::function<StudyReport(const Monitor&)>& produce) {
  jobWithProgress(window, QObject::tr("Running the study"), threads)
      .start(
          [produce](const Monitor& monitor) {
            StudyReport report = produce(monitor);
            std::vector<Figure> figures = studyFigures(report, monitor.execution);
            return std::pair(std::move(report), std::move(figures));
          },
          [window](const std::pair<StudyReport, std::vector<Figure>>& outcome) {
            showStudyResults(window, outcome.first, outcome.second);
          });
}

Settings settingsWhere(const RunSpec& spec, bool ofProblem) {
  Settings settings = changedSettings(spec);
  std::erase_if(settings, [ofProblem](const auto& setting) {
    return (findOption(setting.first).section < Section::Run) != ofProblem;
  });
  return settings;
}

}  // namespace

StudyDialog::StudyDialog(const RunSpec& spec, int threads, QWidget* parent)
    : QDialog(parent),
      setUp_(spec),
      model_(spec),
      threads_(threads),
      list_(new QListWidget),
      seeds_(spinBox("seeds", tr("Seeds"), 1, 10'000, static_cast<int>(StudyDesign().seeds))),
      variations_(new QLineEdit),
      count_(plainLabel()) {
  setWindowTitle(tr("New study"));
  resize(620, 440);
  listProblems(spec);
  variations_->setObjectName("variations");
  variations_->setAccessibleName(tr("Vary"));
  variations_->setPlaceholderText("preset=paper,refined  eta=0.1,0.25");
  variations_->setToolTip(tr(
      "Options with the values to compare, separated by spaces. Each field's tooltip in the set-up gives its flag."));
  count_->setObjectName("jobCount");
  auto* extra = new QWidget;
  auto* form = new QFormLayout(extra);
  form->setContentsMargins({});
  for (QWidget* field : std::initializer_list<QWidget*>{seeds_, variations_})
    form->addRow(field->accessibleName(), field);

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  buttons->addButton(pushButton("exportJobs", tr("Export jobs…"), this, [this] { start(true); }),
                     QDialogButtonBox::ActionRole);
  buttons->addButton(pushButton("runStudy", tr("Run in a folder…"), this, [this] { start(false); }),
                     QDialogButtonBox::ActionRole);
  auto* layout = new QGridLayout(this);
  layout->addWidget(columnOf({styledLabel(TextStyle::Heading, tr("Problems")), list_}, 1), 0, 0);
  layout->addWidget(columnOf({styledLabel(TextStyle::Heading, tr("Methods")), makeMethodChooser(model_),
                              new OptionForm(model_, Strings{"preset", "points", "max-iterations", "tolerance"}), extra,
                              plainLabel(tr("Noise, λ, scaling and the other options are those of the set-up.")),
                              new QWidget, count_},
                             5),
                    0, 1);
  layout->setColumnStretch(1, 1);
  layout->addWidget(buttons, 1, 0, 1, 2);
  findChild<QPushButton*>("runStudy")->setDefault(true);

  connect(&model_, &SpecModel::changed, this, &StudyDialog::showJobCount);
  connect(list_, &QListWidget::itemChanged, this, &StudyDialog::showJobCount);
  connect(seeds_, &QSpinBox::valueChanged, this, &StudyDialog::showJobCount);
  connect(variations_, &QLineEdit::textChanged, this, &StudyDialog::showJobCount);
  showJobCount();
}

void StudyDialog::takeOverFrom(const StudyDialog& earlier) {
  if (earlier.setUp_ == setUp_) model_.setSpec(earlier.model_.spec());
  seeds_->setValue(earlier.seeds_->value());
  variations_->setText(earlier.variations_->text());
  for (int row = 0; row < list_->count(); ++row) {
    const auto same = earlier.list_->findItems(list_->item(row)->text(), Qt::MatchExactly);
    if (!same.isEmpty()) list_->item(row)->setCheckState(same.front()->checkState());
  }
}

void StudyDialog::listProblems(const RunSpec& spec) {
  list_->setObjectName("studyProblems");
  list_->setAccessibleName(tr("Problems"));
  const Settings own = settingsWhere(spec, true);
  const auto add = [&](const QString& text, Settings settings) {
    for (const char* shared : {"noise", "samples", "draws", "dimension", "lambda", "scale", "hold-out"}) {
      // Noise on x could take a gallery problem beyond its bounds.
      const bool suits = shared != std::string_view("noise") || !settings.contains("problem") ||
                         !isInGallery(settings["problem"].front());
      if (own.contains(shared) && suits) settings[shared] = own.at(shared);
    }
    if (std::ranges::count(problems_, settings) > 0) return;
    auto* item = new QListWidgetItem(text, list_);
    item->setCheckState(problems_.empty() ? Qt::Checked : Qt::Unchecked);
    problems_.push_back(std::move(settings));
  };
  add(tr("%1, as set up").arg(qt(spec.problem.title())), own);
  for (const std::string& name : testProblemNames()) add(qt(name), {{"problem", {name}}});
  for (const std::string& name : galleryNames()) add(qt(name), {{"problem", {name}}});
  add(kSyntheticName, {{"problem", {kSyntheticName}}});
  for (const CatalogueEntry& entry : catalogue()) {
    if (findLocalCopy(entry)) add(qt(entry.name), {{"dataset", {entry.name}}});
  }
}

StudyPlan StudyDialog::plan() const {
  const RunSpec spec = model_.checkedSpec();
  StudyDesign design{spec.task,
                     settingsWhere(spec, false),
                     {},
                     split(variations_->text().replace(", ", ",").toStdString(), ' '),
                     seeds_->value()};
  std::erase(design.variations, "");
  for (int row = 0; row < list_->count(); ++row) {
    if (list_->item(row)->checkState() == Qt::Checked) design.problems.push_back(problems_[row]);
  }
  return planStudy(design, false);
}

void StudyDialog::showJobCount() {
  bool isValid = true;
  try {
    count_->setText(qt(countText(std::ssize(plan()), "job") + ", each with " +
                       countText(std::ssize(model_.spec().methods), "method") + "."));
  } catch (const InputError& error) {
    count_->setText(withControlNames(error.what()));
    isValid = false;
  }
  showAsFault(*count_, !isValid);
  for (const char* name : {"exportJobs", "runStudy"}) findChild<QPushButton*>(name)->setEnabled(isValid);
}

void StudyDialog::start(bool exportsOnly) {
  const std::string folder = askFolder(this, tr("An empty folder for the study")).toStdString();
  if (folder.empty()) return;
  QWidget* window = parentWidget();
  if (exportsOnly) {
    jobWithProgress(window, tr("Exporting the jobs"))
        .start(
            [folder, jobs = plan()](const Monitor&) {
              StudyFolder(folder, jobs).exportJobs(QCoreApplication::applicationFilePath().toStdString());
            },
            [window, folder] {
              Banner::of(window).inform(tr("Wrote jobs.txt for GNU parallel and slurm.sh for sbatch to %1. When they "
                                           "have run, choose Study, Collect.")
                                            .arg(qt(folder)));
            });
  } else {
    runAndPresent(window, threads_, [folder, jobs = plan()](const Monitor& monitor) {
      const StudyFolder study(folder, jobs);
      study.runAll(monitor);
      return reportStudy(study, monitor);
    });
  }
  accept();
}

void resumeStudy(QWidget* window, const QString& path, int threads, bool collectsOnly) {
  if (path.isEmpty()) return;
  const std::string folder = path.toStdString();
  runAndPresent(window, threads, [folder, collectsOnly](const Monitor& monitor) {
    const StudyFolder study(folder);
    if (!collectsOnly) study.runAll(monitor);
    return reportStudy(study, monitor);
  });
}

void reproducePaperInto(QWidget* window, int threads) {
  const std::string parent = askFolder(window, QObject::tr("Where to put the folder smop-paper")).toStdString();
  if (parent.empty()) return;
  runAndPresent(window, threads, [parent](const Monitor& monitor) {
    return reproducePaper(parent + "/smop-paper", StudyDesign().seeds, monitor);
  });
}

}  // namespace smop
