#include "ui/common/file_dialogs.h"

#include <QFileDialog>

#include "ui/common/preferences.h"

namespace smop {
namespace {

QString lastFolder() { return Preferences().value("lastFolder").toString(); }

QString chosenPath(QFileDialog& dialog) {
  QString path = dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
  if (!path.isEmpty())
    Preferences().setValue("lastFolder", QFileInfo(path).isDir() ? path : QFileInfo(path).absolutePath());
  return path;
}

}  // namespace

QString askOpenPath(QWidget* parent, const QString& title, const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setFileMode(QFileDialog::ExistingFile);
  dialog.setNameFilters(filters + QStringList{QObject::tr("All files (*)")});
  return chosenPath(dialog);
}

QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setNameFilters(filters);
  const auto useEndingOf = [&dialog](const QString& filter) {
    dialog.setDefaultSuffix(filter.section("*.", -1).remove(')'));
  };
  useEndingOf(filters.front());
  QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, useEndingOf);
  dialog.selectFile(suggestedName);
  return chosenPath(dialog);
}

QString askFolder(QWidget* parent, const QString& title) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setFileMode(QFileDialog::Directory);
  dialog.setOption(QFileDialog::ShowDirsOnly);
  return chosenPath(dialog);
}

}  // namespace smop
