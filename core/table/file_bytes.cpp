#include "core/table/file_bytes.h"

#include <archive.h>
#include <archive_entry.h>
#include <xxhash.h>

#include <QFile>
#include <QFileInfo>

#include <algorithm>
#include <memory>
#include <vector>

#include "core/base/memory.h"
#include "core/table/expansion.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

using limits::kMebibyte;
using Archive = std::unique_ptr<archive, decltype(&archive_read_free)>;

void checkSize(std::int64_t bytes, const std::string& file) {
  if (bytes > limits::kFileBytes)
    refuse(file, "it is larger than the limit of " + countText(limits::kFileBytes / kMebibyte) + " MiB.");
}

/// Checks the last line as a text grows, so that a file without line ends is refused early.
class LineLengthGuard {
 public:
  void check(std::string_view text, std::size_t added, const std::string& file) {
    if (isCompressed(text) || isZip(text)) return;
    const std::size_t from = text.size() - added;
    if (const auto at = text.substr(from).find_last_of("\r\n"); at != std::string_view::npos)
      lineStart_ = from + at + 1;
    if (std::cmp_greater(text.size() - lineStart_, limits::kLineBytes)) {
      refuse(file, std::ranges::count(text, '\n') + 1,
             "the line is longer than the limit of " + countText(limits::kLineBytes / kMebibyte) + " MiB.");
    }
  }

 private:
  std::size_t lineStart_ = 0;
};

std::string readFile(const std::string& path, const Monitor& monitor, LineLengthGuard* guard) {
  QFile file(QString::fromStdString(path));
  if (!file.exists()) refuse(path, "there is no such file.");
  if (QFileInfo(file).isDir()) refuse(path, "this is a folder, not a file.");
  if (!file.open(QIODevice::ReadOnly | QIODevice::Unbuffered))
    refuse(path, "cannot open it: " + file.errorString().toStdString() + ".");
  const qint64 size = file.size();
  checkSize(size, path);
  std::string bytes;
  reserveLarge(bytes, size);
  std::vector<char> block(kMebibyte / 4);
  for (;;) {
    monitor.report("Reading", size > 0 ? static_cast<double>(bytes.size()) / static_cast<double>(size) : -1);
    const qint64 count = file.read(block.data(), std::ssize(block));
    if (count < 0) refuse(path, "cannot read it: " + file.errorString().toStdString() + ".");
    if (count == 0) return bytes;
    bytes.append(block.data(), count);
    checkSize(std::ssize(bytes), path);
    if (guard != nullptr) guard->check(bytes, count, path);
  }
}

[[noreturn]] void refuseDamaged(archive* source, const std::string& file) {
  const char* const cause = archive_error_string(source);
  refuseAsDamaged(file, cause != nullptr ? cause : "");
}

/// Counts what a file has expanded to, over all its members.
struct ExpansionGuard {
  const std::string& file;
  const Monitor& monitor;
  std::int64_t packedSize = 0;
  std::int64_t expanded = 0;

  void add(std::int64_t bytes, std::int64_t consumed) {
    monitor.report("Expanding", static_cast<double>(consumed) / static_cast<double>(packedSize));
    checkSize(expanded += bytes, file);
    if (expanded > limits::kBytesExemptFromRatio + limits::kExpansionRatio * consumed) {
      refuse(file, "it expands to more than the limit of " + countText(limits::kExpansionRatio) +
                       " times its size. If it is real data, decompress it first.");
    }
  }
};

std::string expandEntry(archive* source, ExpansionGuard& guard) {
  std::string bytes;
  std::vector<char> block(kMebibyte / 4);
  for (;;) {
    const la_ssize_t count = archive_read_data(source, block.data(), block.size());
    if (count < 0) refuseDamaged(source, guard.file);
    if (count == 0) return bytes;
    guard.add(count, archive_filter_bytes(source, -1));
    bytes.append(block.data(), count);
  }
}

}  // namespace

std::string readRawFile(const std::string& path, const Monitor& monitor) { return readFile(path, monitor, nullptr); }

std::string readDataBytes(const std::string& path, const Monitor& monitor) {
  constexpr int kMostLayers = 3;  // A download is sometimes compressed once more on its way.
  LineLengthGuard lines;
  std::string bytes = readFile(path, monitor, &lines);
  const std::int64_t fileSize = std::ssize(bytes);
  ExpansionGuard guard{path, monitor, fileSize};
  for (int layer = 0; layer < kMostLayers && isCompressed(bytes); ++layer) {
    const std::string packed = std::exchange(bytes, {});
    expand(packed, path, [&](std::string_view block, std::int64_t consumed) {
      guard.add(std::ssize(block), layer == 0 ? consumed : fileSize);
      bytes += block;
      lines.check(bytes, block.size(), path);
    });
    lines = {};
  }
  return bytes;
}

bool isZip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

bool isOldWorkbook(std::string_view bytes) { return bytes.starts_with("\xD0\xCF\x11\xE0"); }

std::map<std::string, std::string> unzipXml(std::string_view bytes, const std::string& file, const Monitor& monitor) {
  const Archive source(archive_read_new(), archive_read_free);
  archive_read_support_format_zip(source.get());
  if (archive_read_open_memory(source.get(), bytes.data(), bytes.size()) != ARCHIVE_OK)
    refuseDamaged(source.get(), file);
  std::map<std::string, std::string> members;
  ExpansionGuard guard{file, monitor, std::ssize(bytes)};
  for (archive_entry* entry = nullptr;;) {
    const int status = archive_read_next_header(source.get(), &entry);
    if (status == ARCHIVE_EOF) return members;
    if (status < ARCHIVE_WARN) refuseDamaged(source.get(), file);
    const char* const path = archive_entry_pathname(entry);
    const std::string name = replaceAll(lowerCase(path != nullptr ? path : ""), "\\", "/");
    if (name.ends_with(".xml") || name.ends_with(".rels")) {
      members[name] = expandEntry(source.get(), guard);
    }
  }
}

std::string checksumOf(std::string_view bytes) {
  return QString::number(XXH3_64bits(bytes.data(), bytes.size()), 16).rightJustified(16, '0').toStdString();
}

}  // namespace smop
