#include "core/data/catalogue.h"

#include <QDir>
#include <QEventLoop>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QNetworkAccessManager>
#include <QNetworkReply>
#include <QStandardPaths>
#include <QTemporaryFile>
#include <QTimer>
#include <memory>

#include "core/table/data_file.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

QString cacheFolder() { return QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) + "/smop"; }

QString remoteName(const CatalogueEntry& entry) {
  return QFileInfo(QString::fromStdString(entry.remotePath)).fileName();
}

void receive(const std::string& url, QFile& target, const Monitor& monitor) {
  QNetworkAccessManager network;
  QNetworkRequest request{QUrl(QString::fromStdString(url))};
  request.setTransferTimeout(30'000);
  const std::unique_ptr<QNetworkReply> reply(network.get(request));
  QEventLoop loop;
  QTimer tick;
  QObject::connect(&tick, &QTimer::timeout, &loop, &QEventLoop::quit);
  tick.start(25);
  do {
    loop.exec();
    const QByteArray bytes = reply->readAll();
    if (target.write(bytes) != bytes.size() || !target.flush()) {
      refuse(cacheFolder().toStdString(), "cannot write the download: " + target.errorString().toStdString() + ".");
    }
    if (target.size() > limits::kFileBytes) refuse(url, "the download is larger than the limit on files.");
    const double total = reply->header(QNetworkRequest::ContentLengthHeader).toDouble();
    monitor.report("Downloading", total > 0 ? static_cast<double>(target.size()) / total : -1);
  } while (!reply->isFinished());
  if (reply->error() != QNetworkReply::NoError) {
    throw InputError("Cannot download " + url + ": " + reply->errorString().toStdString() +
                     ". If this computer is offline, fetch the file elsewhere and put it in " +
                     cacheFolder().toStdString() + ".");
  }
}

}  // namespace

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries = [] {
    QFile file(":/smop/catalogue.json");
    file.open(QIODevice::ReadOnly);
    std::vector<CatalogueEntry> read;
    for (const auto item : QJsonDocument::fromJson(file.readAll()).array()) {
      const auto text = [&](const char* key) { return item.toObject().value(key).toString().toStdString(); };
      read.push_back({text("name"), text("description"), split(text("localNames"), ' '), text("remotePath"),
                      text("group"), text("positive"), text("negative")});
    }
    return read;
  }();
  return entries;
}

const CatalogueEntry& catalogueEntry(const std::string& name) {
  Strings names;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.name == lowerCase(name)) return entry;
    names.push_back(entry.name);
  }
  throw InputError("The catalogue has no data set " + inQuotes(name) + ". Choose from " + join(names, ", ") + ".");
}

std::optional<std::string> findLocalCopy(const CatalogueEntry& entry) {
  QStringList names{remoteName(entry)};
  for (const std::string& name : entry.localNames) names << QString::fromStdString(name);
  for (const QString& folder :
       {qEnvironmentVariable("SMOP_DATA_DIR"), cacheFolder(), QString("/usr/share/doc/liblinear-tools/examples"),
        QString("/usr/share/doc/libsvm-tools/examples")}) {
    for (const QString& name : names) {
      for (const char* ending : {"", ".gz", ".bz2", ".xz"}) {
        const QFileInfo candidate(QDir(folder), name + ending);
        if (!folder.isEmpty() && candidate.isFile()) return candidate.absoluteFilePath().toStdString();
      }
    }
  }
  return std::nullopt;
}

ImportOptions withCatalogueSettings(const CatalogueEntry& entry, ImportOptions options) {
  const auto path = findLocalCopy(entry);
  if (!path) {
    throw InputError("There is no local copy of " + entry.name + ". Download it (smop fetch " + entry.name +
                     "), or set SMOP_DATA_DIR to a folder that has it.");
  }
  options.path = *path;
  if (options.group.empty()) options.group = entry.group;
  if (options.positive.empty() && options.negative.empty()) {
    options.positive = entry.positive;
    options.negative = entry.negative;
  }
  return options;
}

std::string downloadUrl(const CatalogueEntry& entry) {
  return qEnvironmentVariable("SMOP_DOWNLOAD_URL", "https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets")
             .toStdString() +
         "/" + entry.remotePath;
}

std::string download(const CatalogueEntry& entry, const Monitor& monitor) {
  const QString path = cacheFolder() + "/" + remoteName(entry);
  QTemporaryFile partial(path + ".XXXXXX.part");
  if (!QDir().mkpath(cacheFolder()) || !partial.open())
    refuse(cacheFolder().toStdString(), "cannot write to this folder.");
  receive(downloadUrl(entry), partial, monitor);
  try {
    // A hotel's login page also arrives with status 200, and must not stay in the cache.
    readDataFile(partial.fileName().toStdString(), {.format = FileFormat::Libsvm}, monitor);
  } catch (const InputError&) {
    refuse(downloadUrl(entry), "what arrived is not the data set. A proxy or login page may be in the way.");
  }
  QFile::remove(path);
  if (!partial.rename(path))
    refuse(path.toStdString(), "cannot write it: " + partial.errorString().toStdString() + ".");
  partial.setAutoRemove(false);
  return path.toStdString();
}

}  // namespace smop
