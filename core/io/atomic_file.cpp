#include "core/io/atomic_file.h"

#include <QTemporaryFile>
#include <filesystem>

#include "core/base/system.h"
#include "core/table/file_error.h"

namespace smop {

AtomicFile::AtomicFile(const std::string& path) : file_(QString::fromStdString(path)) {
  std::error_code unknown;
  // Renaming onto a device or a pipe would replace it.
  if (std::filesystem::is_other(os::pathOf(path), unknown)) refuse(path, "cannot write it: it is not a regular file.");
  // Unbuffered, because Qt 6.4's commit overlooks a failure of its last flush.
  if (!file_.open(QIODevice::WriteOnly | QIODevice::Unbuffered)) fail();
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const qint64 written = file_.write(bytes.data(), std::ssize(bytes));
    if (written <= 0) fail();
    bytes.remove_prefix(written);
  }
}

void AtomicFile::commit() {
  if (!file_.commit()) fail();
}

void AtomicFile::fail() const {
  refuse(file_.fileName().toStdString(), "cannot write it: " + file_.errorString().toStdString() + ".");
}

void writeFile(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void prepareFolder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(os::pathOf(path), error);
  if (error) refuse(path, "cannot create this folder: " + error.message() + ".");
  QTemporaryFile probe(QString::fromStdString(path) + "/.smop-XXXXXX");
  if (!probe.open()) refuse(path, "cannot write to this folder: " + probe.errorString().toStdString() + ".");
}

}  // namespace smop
