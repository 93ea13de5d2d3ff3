#include "core/data/catalogue.h"

#include <QDir>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <span>

#include "core/table/file_bytes.h"

namespace smop {
namespace {

std::string textIn(const QJsonValue& object, const char* key) { return object[key].toString().toStdString(); }

}  // namespace

std::string CatalogueFile::differenceFrom(const DataFile& copy) const {
  if (copy.rowCount() != rows) return "it has " + countText(copy.rowCount(), "row") + " and not " + countText(rows);
  const Index found = copy.libsvm ? copy.libsvm->features->columnCount : copy.table.columnCount() - 1;
  // Copies of images differ in whether the last, blank pixels are counted.
  if (100 * std::abs(found - features) < features) return {};
  return "it has " + countText(found, "feature") + " and not " + countText(features);
}

std::string cacheFolder() {
  return QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation).toStdString() + "/smop";
}

bool isInCache(const std::string& path) {
  return QFileInfo(QString::fromStdString(path)).dir() == QDir(QString::fromStdString(cacheFolder()));
}

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries = [] {
    QFile file(":/smop/catalogue.json");
    file.open(QIODevice::ReadOnly);
    std::vector<CatalogueEntry> read;
    for (const QJsonValue item : QJsonDocument::fromJson(file.readAll()).array()) {
      std::vector<CatalogueFile> files;
      for (const QJsonValue part : item[u"files"].toArray())
        files.push_back({split(textIn(part, "localNames"), ' '), textIn(part, "remotePath"), part["rows"].toInt(),
                         part["features"].toInt()});
      read.push_back({textIn(item, "name"), textIn(item, "description"), files, textIn(item, "group"),
                      textIn(item, "positive"), textIn(item, "negative"), textIn(item, "summary")});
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

std::optional<std::string> findLocalCopy(const CatalogueEntry& entry) { return findLocalCopy(entry.files.front()); }

std::optional<std::string> findLocalCopy(const CatalogueFile& file) {
  QStringList names{QString::fromStdString(file.remoteName())};
  for (const std::string& name : file.localNames) names << QString::fromStdString(name);
  for (const QString& folder :
       {qEnvironmentVariable("SMOP_DATA_DIR"), QString::fromStdString(cacheFolder()),
        QString("/usr/share/doc/liblinear-tools/examples"), QString("/usr/share/doc/libsvm-tools/examples")}) {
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

DataFile readCatalogueData(const CatalogueEntry& entry, const ImportOptions& options, const Monitor& monitor) {
  std::string bytes = readDataBytes(options.path, monitor);
  const std::string checksum = checksumOf(bytes);
  const std::string advice = "; smop fetch " + entry.name + " downloads it.";
  CatalogueFile expected = entry.files.front();
  Strings notices;
  for (const CatalogueFile& further : std::span(entry.files).subspan(1)) {
    if (const auto path = findLocalCopy(further)) {
      bytes += (bytes.ends_with('\n') ? "" : "\n") + readDataBytes(*path, monitor);
      expected.rows += further.rows;
    } else {
      notices.push_back("There is no local copy of " + further.remoteName() + ", whose rows the paper has too" +
                        advice);
    }
  }
  DataFile file;
  try {
    file = parseDataFile(std::move(bytes), options.path, options.read, monitor);
  } catch (const InputError& error) {
    if (!isInCache(options.path)) throw;
    throw InputError(error.what() + (" This copy may be damaged" + advice));
  }
  if (const std::string difference = expected.differenceFrom(file); !difference.empty()) {
    if (isInCache(options.path) && options.read == ReadOptions())
      refuse(options.path, "this is not the data set, as " + difference + advice);
    notices.push_back("This copy is not the paper's " + entry.name + ": " + difference + ".");
  }
  file.checksum = checksum;
  std::ranges::move(notices, std::back_inserter(file.notices));
  return file;
}

}  // namespace smop
