#include "ui/common/file_dialogs.h"

#include <QFileDialog>

namespace smop {
namespace {

QString chosenPath(QFileDialog& dialog) {
  return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

}  // namespace

QString askOpenPath(QWidget* parent, const QString& title, const QStringList& filters) {
  QFileDialog dialog(parent, title);
  dialog.setFileMode(QFileDialog::ExistingFile);
  dialog.setNameFilters(filters + QStringList{QObject::tr("All files (*)")});
  return chosenPath(dialog);
}

QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QStringList& filters) {
  QFileDialog dialog(parent, title);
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
  QFileDialog dialog(parent, title);
  dialog.setFileMode(QFileDialog::Directory);
  dialog.setOption(QFileDialog::ShowDirsOnly);
  return chosenPath(dialog);
}

}  // namespace smop
