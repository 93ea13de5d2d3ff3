#pragma once

#include <QSettings>

namespace smop {

/// What is kept between starts. docs/formats.md lists the keys.
class Preferences : public QSettings {
 public:
  static constexpr int kVersion = 1;

  Preferences() : QSettings(IniFormat, UserScope, "smop", "smop") {
    if (!contains("version")) setValue("version", kVersion);
  }

  QStringList recentFiles() const { return value("recentFiles").toStringList(); }

  void addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    setValue("recentFiles", files.mid(0, 10));
  }
};

}  // namespace smop
