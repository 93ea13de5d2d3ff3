#pragma once

#include <QJsonObject>
#include <QSettings>

namespace smop {

/// What is kept between starts. The key "docks" of the first release is passed over.
class Preferences : public QSettings {
 public:
  static constexpr int kVersion = 1;

  Preferences() : QSettings(IniFormat, UserScope, "smop", "smop") {
    if (!contains("version")) setValue("version", kVersion);
  }

  QStringList recentFiles() const { return value("recentFiles").toStringList(); }

  /// The splitters' states by name. `splitters` is the older form: a list in this order.
  QJsonObject splits() const {
    if (contains("splits")) return QJsonObject::fromVariantMap(value("splits").toMap());
    const QStringList names{"choosing", "choosingPlots", "cost", "convergence", "convergenceBelow", "overview"};
    const QVariantList states = value("splitters").toList();
    QJsonObject named;
    for (qsizetype k = 0; k < names.size(); ++k)
      named[names[k]] = QLatin1String(states.value(k).toByteArray().toBase64());
    return named;
  }

  void addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    setValue("recentFiles", files.mid(0, 10));
  }
};

}  // namespace smop
