#include "core/table/file_bytes.h"

#include <archive.h>
#include <archive_entry.h>
#include <xxhash.h>
#include <zlib.h>

#include <QFile>
#include <QFileInfo>
#include <QtEndian>
#include <algorithm>
#include <memory>
#include <vector>

#include "core/base/memory.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

using limits::kMebibyte;
using Archive = std::unique_ptr<archive, decltype(&archive_read_free)>;

bool isGzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

bool isCompressed(std::string_view bytes) {
  return isGzip(bytes) || bytes.starts_with("\xFD\x37zXZ") || (bytes.starts_with("BZh") && bytes.find("1AY&SY") == 4);
}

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
  refuse(file,
         std::string("the compressed data is damaged or cut short") + (cause ? std::string(" (") + cause + ")." : "."));
}

/// `expanded` counts the bytes of all entries so far.
std::string expandEntry(archive* source, std::int64_t packedSize, std::int64_t& expanded, const std::string& file,
                        const Monitor& monitor, LineLengthGuard* guard) {
  std::string bytes;
  std::vector<char> block(kMebibyte / 4);
  for (;;) {
    const std::int64_t consumed = archive_filter_bytes(source, -1);
    monitor.report("Expanding", static_cast<double>(consumed) / static_cast<double>(packedSize));
    const la_ssize_t count = archive_read_data(source, block.data(), block.size());
    if (count < 0) refuseDamaged(source, file);
    if (count == 0) return bytes;
    expanded += count;
    checkSize(expanded, file);
    if (expanded > limits::kBytesExemptFromRatio + limits::kExpansionRatio * consumed) {
      refuse(file, "it expands to more than the limit of " + countText(limits::kExpansionRatio) +
                       " times its size. If it is real data, decompress it first.");
    }
    bytes.append(block.data(), count);
    if (guard != nullptr) guard->check(bytes, count, file);
  }
}

/// libarchive skips gzip's own check. A file of several members has another length in its last trailer.
void verifyGzipTrailer(std::string_view packed, std::string_view bytes, const std::string& file) {
  if (!isGzip(packed) || packed.size() < 8) return;
  const char* const trailer = packed.data() + packed.size() - 8;
  if (!bytes.empty() && qFromLittleEndian<quint32>(trailer + 4) == bytes.size() &&
      qFromLittleEndian<quint32>(trailer) != crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size())) {
    refuse(file, "the compressed data is damaged (its checksum is wrong).");
  }
}

}  // namespace

std::string readRawFile(const std::string& path, const Monitor& monitor) { return readFile(path, monitor, nullptr); }

std::string readDataBytes(const std::string& path, const Monitor& monitor) {
  LineLengthGuard guard;
  std::string packed = readFile(path, monitor, &guard);
  if (!isCompressed(packed)) return packed;
  const Archive source(archive_read_new(), archive_read_free);
  archive_read_support_filter_gzip(source.get());
  archive_read_support_filter_bzip2(source.get());
  archive_read_support_filter_xz(source.get());
  archive_read_support_format_raw(source.get());
  archive_read_support_format_empty(source.get());
  archive_entry* entry = nullptr;
  if (archive_read_open_memory(source.get(), packed.data(), packed.size()) != ARCHIVE_OK)
    refuseDamaged(source.get(), path);
  const int status = archive_read_next_header(source.get(), &entry);
  if (status == ARCHIVE_EOF) return {};
  if (status != ARCHIVE_OK) refuseDamaged(source.get(), path);
  std::int64_t expanded = 0;
  std::string bytes = expandEntry(source.get(), std::ssize(packed), expanded, path, monitor, &guard);
  if (archive_filter_count(source.get()) == 2) verifyGzipTrailer(packed, bytes, path);
  return bytes;
}

bool isZip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

std::map<std::string, std::string> unzipXml(std::string_view bytes, const std::string& file, const Monitor& monitor) {
  const Archive source(archive_read_new(), archive_read_free);
  archive_read_support_format_zip(source.get());
  if (archive_read_open_memory(source.get(), bytes.data(), bytes.size()) != ARCHIVE_OK)
    refuseDamaged(source.get(), file);
  std::map<std::string, std::string> members;
  std::int64_t expanded = 0;
  for (archive_entry* entry = nullptr;;) {
    const int status = archive_read_next_header(source.get(), &entry);
    if (status == ARCHIVE_EOF) return members;
    if (status < ARCHIVE_WARN) refuseDamaged(source.get(), file);
    const char* const path = archive_entry_pathname(entry);
    const std::string name = path ? path : "";
    if (name.ends_with(".xml") || name.ends_with(".rels")) {
      members[name] = expandEntry(source.get(), std::ssize(bytes), expanded, file, monitor, nullptr);
    }
  }
}

std::string checksumOf(std::string_view bytes) {
  return QString::number(XXH3_64bits(bytes.data(), bytes.size()), 16).rightJustified(16, '0').toStdString();
}

}  // namespace smop
