#include "ui/setup/problem_panel.h"

#include "core/run/problem_text.h"
#include "ui/common/control_names.h"
#include "ui/common/widgets.h"
#include "ui/forms/problem_summary.h"
#include "ui/models/run_names.h"

namespace smop {
namespace {

ProblemTraits traitsOf(const formula::StatedProblem& problem) {
  return {
      !problem.randoms.empty(),
      std::ranges::any_of(problem.variables,
                          [](const formula::Variable& variable) { return std::isinf(variable.high - variable.low); }),
      problem.isConstrained(), !problem.tables.empty()};
}

}  // namespace

ProblemPanel::ProblemPanel(SpecModel& model, ProblemOpener& opener, std::shared_ptr<DatasetCache> cache, int threads)
    : model_(model),
      cache_(std::move(cache)),
      name_(styledLabel(TextStyle::Heading, {}, "problemName")),
      summary_(styledLabel(TextStyle::Caption, {}, "problemSummary")),
      edit_(pushButton("editProblem", {}, this, [&opener] { opener.edit(); })),
      loading_(this, threads) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  for (QWidget* widget : std::initializer_list<QWidget*>{name_, summary_, edit_}) layout->addWidget(widget);
  connect(&model, &SpecModel::changed, this, &ProblemPanel::refresh);
  connect(&opener, &ProblemOpener::opened, this, [this] {
    described_.reset();  // A file may have changed under the same settings.
    refresh();
  });
  connect(&loading_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    summary_->setText(stage + "… " + (share < 0 ? "" : qt(percentText(share))));
  });
  connect(&loading_, &BackgroundJob::failed, this, [this](const QString& message) {
    summary_->setText(message);
    summary_->setForegroundRole(QPalette::WindowText);
    showAsFault(*summary_, true);
  });
  refresh();
}

void ProblemPanel::refresh() {
  const ProblemSpec& problem = model_.spec().problem;
  if (std::exchange(described_, problem) == problem) return;
  name_->setText(qt(problem.isData() ? problem.title() : titleOf(problem)));
  edit_->setText(problem.isData() ? tr("Data settings…") : tr("Edit problem…"));
  edit_->setAccessibleName(edit_->text());
  showAsFault(*summary_, false);
  summary_->setForegroundRole(kQuietText);
  summary_->setToolTip({});
  problem.isData() ? describeData() : describeStatement();
}

void ProblemPanel::describeStatement() {
  loading_.start(
      [problem = model_.spec().problem](const Monitor& monitor) {
        const auto stated = statedProblemOf(problem, monitor);
        return std::pair(problemSummary(problem, *stated), traitsOf(*stated));
      },
      [this](const std::pair<QString, ProblemTraits>& description) {
        summary_->setText(description.first);
        model_.setTraits(description.second);
      });
}

void ProblemPanel::describeData() {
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
        summary_->setToolTip(tooltipText(withControlNames(qt(join(problem.notices, "\n")))));
      });
  model_.setTraits({});
}

}  // namespace smop
