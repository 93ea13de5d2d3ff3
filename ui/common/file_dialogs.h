#pragma once

#include <QStringList>
#include <QWidget>

// Each returns an empty path when the user cancels, and starts in the folder that was last used.
namespace smop {

QString askOpenPath(QWidget* parent, const QString& title, const QStringList& filters);
/// A name typed without an ending gets that of the chosen filter.
QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QStringList& filters);
QString askFolder(QWidget* parent, const QString& title);

}  // namespace smop
