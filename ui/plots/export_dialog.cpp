#include "ui/plots/export_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QProgressDialog>
#include <QSpinBox>
#include <QTimer>

#include "core/base/errors.h"
#include "core/io/atomic_file.h"
#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/widgets.h"

namespace smop {

void exportFigure(QWidget* parent, const Figure& figure, const PlotState& state) {
  // Copies, as a live run goes on updating the plot behind the dialog.
  const auto [frozen, frozenState] = std::pair(figure, state);
  QDialog dialog(parent);
  dialog.setWindowTitle(QObject::tr("Export plot"));
  auto* form = new QFormLayout(&dialog);
  QComboBox* format = comboBox("figureFormat", QObject::tr("Format"), {"PDF", "SVG", "PNG"});
  QComboBox* text =
      comboBox("figureText", QObject::tr("Text size"),
               {QObject::tr("For a column of a paper (85 mm)"), QObject::tr("For a full page or a slide")});
  const auto pixelBox = [](const QString& name, const QString& label, int value) {
    QSpinBox* box = spinBox(name, label, 200, 8000, value);
    box->setSuffix(" px");
    box->setToolTip(QObject::tr("The size of a PNG. PDF and SVG take the proportions."));
    return box;
  };
  const QSize size = PageSetup::defaultFor(frozen).pixels;
  QSpinBox* width = pixelBox("figureWidth", QObject::tr("Width"), size.width());
  QSpinBox* height = pixelBox("figureHeight", QObject::tr("Height"), size.height());
  for (QWidget* field : std::initializer_list<QWidget*>{format, text, width, height})
    form->addRow(field->accessibleName(), field);
  form->addRow(okCancelButtons(&dialog, QObject::tr("Export…")));
  if (dialog.exec() != QDialog::Accepted) return;

  const QString ending = format->currentText().toLower();
  const QString path = askSavePath(parent, dialog.windowTitle(), qt(frozen.name) + "." + ending,
                                   {format->currentText() + " (*." + ending + ")"});
  if (path.isEmpty()) return;
  // A name typed with another of the endings means that format.
  const QString typed = path.section('.', -1).toLower();
  const QString chosen = format->findText(typed.toUpper()) >= 0 ? typed : ending;
  try {
    const PageSetup page{{width->value(), height->value()}, text->currentIndex() == 0};
    writeFile(path.toStdString(), encodeFigure(frozen, frozenState, page, chosen.toStdString()));
    Banner::of(parent).inform(QObject::tr("Exported %1.").arg(path));
  } catch (const std::exception& error) {
    Banner::of(parent).warn(qt(describe(error)));
  }
}

void saveFiguresWithProgress(QWidget* parent, std::vector<Figure> figures, const std::string& folder,
                             const std::string& format) {
  auto* progress = new QProgressDialog(QObject::tr("Drawing the figures"), QObject::tr("Cancel"), 0,
                                       static_cast<int>(figures.size()) + 1, parent);
  progress->setMinimumDuration(400);
  auto* timer = new QTimer(progress);
  QObject::connect(timer, &QTimer::timeout, progress, [=, figures = std::move(figures), done = 0]() mutable {
    try {
      if (done < std::ssize(figures) && !progress->wasCanceled()) {
        saveFigure(figures[done], folder, format);
        progress->setValue(++done);
        return;
      }
    } catch (const std::exception& error) {
      Banner::of(parent).warn(qt(describe(error)));
    }
    timer->stop();
    progress->deleteLater();
  });
  timer->start(0);
}

}  // namespace smop
