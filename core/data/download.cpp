#include "core/data/download.h"

#include <QDir>
#include <QEventLoop>
#include <QNetworkAccessManager>
#include <QNetworkReply>
#include <QTemporaryFile>
#include <QTimer>
#include <memory>

#include "core/table/file_bytes.h"

namespace smop {
namespace {

void receive(const std::string& url, QFile& target, const Monitor& monitor, std::chrono::milliseconds patience) {
  QNetworkAccessManager network;
  QNetworkRequest request{QUrl(QString::fromStdString(url))};
  request.setTransferTimeout(static_cast<int>(patience.count()));
  const std::unique_ptr<QNetworkReply> reply(network.get(request));
  QEventLoop loop;
  QTimer tick;
  QObject::connect(&tick, &QTimer::timeout, &loop, &QEventLoop::quit);
  tick.start(25);
  do {
    loop.exec();
    const QByteArray bytes = reply->isOpen() ? reply->readAll() : QByteArray();
    if (target.write(bytes) != bytes.size() || !target.flush())
      refuse(cacheFolder(), "cannot write the download: " + target.errorString().toStdString() + ".");
    if (target.size() > limits::kFileBytes) refuse(url, "the download is larger than the limit on files.");
    const double total = reply->header(QNetworkRequest::ContentLengthHeader).toDouble();
    monitor.report("Downloading", total > 0 ? static_cast<double>(target.size()) / total : -1);
  } while (!reply->isFinished());
  if (reply->error() == QNetworkReply::NoError) return;
  // Qt reports its timeout as a cancellation.
  const std::string cause = reply->error() == QNetworkReply::OperationCanceledError
                                ? "it timed out, as the server sent nothing for " +
                                      exactText(std::chrono::duration<double>(patience).count()) + " s"
                                : reply->errorString().toStdString();
  throw InputError("Cannot download " + url + ": " + cause +
                   ". If this computer is offline, fetch the file elsewhere and put it in " + cacheFolder() + ".");
}

/// A hotel's login page also arrives with status 200, and a reply without a length may end anywhere.
std::string whyNotTheData(const CatalogueFile& expected, const std::string& path, const Monitor& monitor) {
  try {
    std::string bytes = readDataBytes(path, monitor);
    const bool endsInALine = !bytes.ends_with('\n');
    const std::string difference =
        expected.differenceFrom(parseDataFile(std::move(bytes), path, {.format = FileFormat::Libsvm}, monitor));
    return difference.empty() && endsInALine ? "its last row is cut short" : difference;
  } catch (const InputError&) {
    return "it cannot be read as LIBSVM rows";
  }
}

std::string fetch(const CatalogueFile& file, const Monitor& monitor, std::chrono::milliseconds patience) {
  const std::optional<std::string> local = findLocalCopy(file);
  if (local && (!isInCache(*local) || whyNotTheData(file, *local, monitor).empty())) return *local;
  // A wrong copy under another name would still be found first, so it is the one to replace.
  std::string path = local.value_or(cacheFolder() + "/" + file.remoteName());
  QTemporaryFile partial(QString::fromStdString(path) + ".XXXXXX.part");
  if (!QDir().mkpath(QString::fromStdString(cacheFolder())) || !partial.open())
    refuse(cacheFolder(), "cannot write to this folder.");
  receive(downloadUrl(file), partial, monitor, patience);
  if (const std::string why = whyNotTheData(file, partial.fileName().toStdString(), monitor); !why.empty())
    refuse(downloadUrl(file), "what arrived is not the data set: " + why +
                                  ". The connection may have broken, or a proxy or login page be in the way.");
  // Windows lets only its owner rename an open file. What is there is a wrong copy.
  QFile::remove(QString::fromStdString(path));
  if (!partial.rename(QString::fromStdString(path)))
    refuse(path, "cannot write it: " + partial.errorString().toStdString() + ".");
  partial.setAutoRemove(false);
  return path;
}

}  // namespace

std::string downloadUrl(const CatalogueFile& file) {
  return qEnvironmentVariable("SMOP_DOWNLOAD_URL", "https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets")
             .toStdString() +
         "/" + file.remotePath;
}

std::string download(const CatalogueEntry& entry, const Monitor& monitor, std::chrono::milliseconds patience) {
  Strings paths;
  for (const CatalogueFile& file : entry.files) paths.push_back(fetch(file, monitor, patience));
  return paths.front();
}

}  // namespace smop
