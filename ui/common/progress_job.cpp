#include "ui/common/progress_job.h"

#include <QProgressBar>

#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/widgets.h"

namespace smop {

BackgroundJob& jobWithProgress(QWidget* parent, const QString& title, int threads) {
  // Not a QProgressDialog: a modal one runs the event loop inside setValue, where the job could end under it.
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("progress");
  dialog->setWindowTitle(title);
  dialog->setWindowModality(Qt::WindowModal);
  dialog->setMinimumWidth(360);
  QLabel* label = plainLabel(title);
  auto* bar = new QProgressBar;
  bar->setAccessibleName(title);
  bar->setRange(0, 0);
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(label);
  layout->addWidget(bar);
  layout->addWidget(
      rowOf({nullptr, pushButton("cancel", QObject::tr("Cancel"), dialog, [dialog] { dialog->reject(); })}));

  auto* job = new BackgroundJob(dialog, threads);
  QTimer::singleShot(400, dialog, [dialog, job] { dialog->setVisible(job->isRunning()); });
  QObject::connect(dialog, &QDialog::rejected, job, &BackgroundJob::requestStop);
  QObject::connect(job, &BackgroundJob::progressed, dialog, [label, bar](const QString& stage, double share) {
    label->setText(stage);
    bar->setMaximum(share < 0 ? 0 : 100);
    bar->setValue(qRound(100 * share));
  });
  QObject::connect(job, &BackgroundJob::failed, parent,
                   [parent](const QString& message) { Banner::of(parent).warn(message); });
  QObject::connect(job, &BackgroundJob::ended, dialog, [dialog] {
    dialog->hide();
    dialog->deleteLater();
  });
  return *job;
}

void askAndWrite(QWidget* window, const QString& suggestedName, const QStringList& filters,
                 const std::function<void(const std::string&, const Execution&)>& write) {
  const QString path = askSavePath(window, QObject::tr("Export"), suggestedName, filters);
  if (path.isEmpty()) return;
  jobWithProgress(window, QObject::tr("Exporting"))
      .start([write, file = path.toStdString()](const Monitor& monitor) { write(file, monitor.execution); },
             [window, path] { Banner::of(window).inform(QObject::tr("Exported %1.").arg(path)); });
}

}  // namespace smop
