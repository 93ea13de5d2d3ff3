#include "ui/dialogs/prediction_dialog.h"

#include <QFileInfo>

#include "core/fairness/explanation.h"
#include "ui/common/banner.h"
#include "ui/common/control_names.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/forms/option_form.h"

namespace smop {
namespace {

void askWhatToPredict(QWidget* window, Model model, const QString& name) {
  if (const QString path = askOpenPath(window, QObject::tr("Rows to predict"), {}); !path.isEmpty())
    (new PredictionDialog(std::move(model), name, path, window))->show();
}

}  // namespace

PredictionDialog::PredictionDialog(Model model, const QString& modelName, const QString& dataPath, QWidget* parent)
    : QDialog(parent),
      model_(std::make_shared<const Model>(std::move(model))),
      settings_({.problem = {.data = {.path = dataPath.toStdString(), .group = model_->groupRule}}}),
      headline_(plainLabel()),
      notices_(plainLabel()),
      groups_(new CellTableModel(this)),
      rows_(new CellTableModel(this)),
      groupsView_(tableView("predictedGroups", tr("Groups"), groups_)),
      save_(pushButton("savePredictions", tr("Save predictions…"), this, [this] {
        askAndWrite(this, "predictions.csv", {"CSV (*.csv)"},
                    [answers = answers_](const std::string& path, const Execution& execution) {
                      answers->predictions.save(path, execution, answers->file.table);
                    });
      })) {
  setWindowTitle(tr("%1 on %2").arg(modelName, QFileInfo(dataPath).fileName()));
  setAttribute(Qt::WA_DeleteOnClose);
  resize(QSize(940, 600).boundedTo(parent->size()));
  headline_->setObjectName("predictionHeadline");
  headline_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  notices_->setObjectName("predictionNotices");
  const auto isOfReading = [](const Option& option) {
    return option.section == Section::Reading && option.name != "format";
  };
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(headline_);
  layout->addWidget(notices_);
  layout->addWidget(splitterOf("predictionSplit", Qt::Vertical,
                               {{groupsView_, 1}, {tableView("predictions", tr("Predictions"), rows_), 3}}),
                    1);
  layout->addWidget(new OptionForm(settings_, Strings{"group"}));
  layout->addWidget(foldOf("predictionFormat", tr("Format"), new OptionForm(settings_, isOfReading)));
  layout->addWidget(rowOf({nullptr, save_, pushButton("closePredictions", tr("Close"), this, [this] { reject(); })}));
  new Banner(this);

  connect(&settings_, &SpecModel::changed, this, &PredictionDialog::start);
  connect(&job_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    headline_->setText(stage + "… " + (share < 0 ? "" : qt(percentText(share))));
  });
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    headline_->setText(message);
    showAsFault(*headline_, true);
  });
  start();
}

void PredictionDialog::start() {
  headline_->setText(tr("Reading…"));
  showAsFault(*headline_, false);
  notices_->clear();
  groups_->clear();
  rows_->clear();
  save_->setEnabled(false);
  job_.start(
      [model = model_, options = settings_.spec().problem.data](const Monitor& monitor) {
        MatchedFile matched(options.path, options.read, model->encoding, {}, monitor);
        auto answers = std::make_shared<Answers>(DataFile(), predict(*model, matched, monitor.execution),
                                                 rate(*model, matched, options.group, options.read, monitor));
        answers->file = std::move(matched.file);
        return answers;
      },
      [this](const std::shared_ptr<const Answers>& answers) { present(answers); });
}

void PredictionDialog::present(const std::shared_ptr<const Answers>& answers) {
  answers_ = answers;
  const Rating& rating = answers->rating;
  const bool hasLabels = !rating.groupNames.empty();
  headline_->setText(qt(countText(std::ssize(answers->predictions.lines), "row") +
                        (hasLabels ? ": " + headlineOf(rating.outcome)
                                   : ". Without the label " + inQuotes(model_->encoding.labelName) +
                                         " there are no figures for the groups.")));
  notices_->setText(withControlNames((qt(answers->predictions.notices) + qt(rating.notices)).join(' ')));
  notices_->setVisible(!notices_->text().isEmpty());
  groupsView_->setVisible(hasLabels);
  save_->setEnabled(true);
  presentGroups();
  presentRows();
}

void PredictionDialog::presentGroups() {
  const bool isRegression = model_->encoding.isRegression;
  const std::vector<GroupFigure> figures = groupFigures(isRegression);
  std::vector<Cell> header{{tr("Group")}, {tr("Rows")}};
  for (const GroupFigure& figure : figures) header.push_back({figure.label});
  groups_->setCells(std::move(header), static_cast<int>(answers_->rating.groupNames.size()),
                    [answers = answers_, figures, isRegression](int row, int column) -> Cell {
                      const GroupOutcome& group = answers->rating.outcome.groups[row];
                      if (column == 0) return {qt(answers->rating.groupNames[row])};
                      if (column == 1) return {qt(countText(std::llround(group.size()))), group.size()};
                      const Band band = figures[column - 2].of(group);
                      return {qt(intervalText(band, !isRegression)), band.middle};
                    });
}

void PredictionDialog::presentRows() {
  constexpr Index kMostColumns = 200;
  const Encoding& encoding = model_->encoding;
  std::vector<Cell> header{{tr("Line")}, {tr("Predicted %1").arg(qt(encoding.labelName))}};
  if (!encoding.isRegression) header.push_back({tr("Probability of %1").arg(qt(encoding.positive))});
  const auto own = static_cast<int>(header.size());
  for (Index c = 0; c < std::min(kMostColumns, answers_->file.table.columnCount()); ++c)
    header.push_back({qt(answers_->file.table.names[c])});
  rows_->setCells(std::move(header), static_cast<int>(answers_->predictions.lines.size()),
                  [answers = answers_, own](int row, int column) -> Cell {
                    const Predictions& predictions = answers->predictions;
                    if (column >= own) return {qt(std::string(answers->file.table.cell(row, column - own)))};
                    if (column == 0) return {QString::number(predictions.lines[row]), 0};
                    if (column == 2) return {qt(percentText(predictions.probability(row))), 0};
                    return predictions.classes.empty() ? Cell{qt(roundedText(predictions.margins[row], 6)), 0}
                                                       : Cell{qt(predictions.classOf(row))};
                  });
}

void applyModel(QWidget* window, const ShownRun& run, const PointRef& point, const std::string& name) {
  askWhatToPredict(window, modelOf({name, run.result.get(), &methodOf(*run.result, point), point.point}), qt(name));
}

void applySavedModel(QWidget* window, const QString& path) {
  if (path.isEmpty()) return;
  jobWithProgress(window, QObject::tr("Reading"))
      .start([file = path.toStdString()](const Monitor& monitor) { return loadModel(file, monitor); },
             [window, name = QFileInfo(path).fileName()](Model model) {
               // Later, as the question runs an event loop in which this job would be deleted.
               QTimer::singleShot(0, window,
                                  [window, name, model = std::move(model)] { askWhatToPredict(window, model, name); });
             });
}

}  // namespace smop
