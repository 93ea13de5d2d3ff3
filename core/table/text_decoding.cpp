#include "core/table/text_decoding.h"

#include <iconv.h>

#include <QString>
#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "core/table/file_error.h"

namespace smop {
namespace {

using namespace std::string_view_literals;

std::ptrdiff_t lineAt(std::string_view text, std::size_t position) {
  const std::string_view before = text.substr(0, position);
  return std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r')) + 1;
}

/// The encoding that the bytes mark, or show by a zero in every other place. Empty for UTF-8 or a code page.
std::string wideEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const std::string_view head = bytes.substr(0, 1000);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) zeros[at % 2] += head[at] == 0 ? 1 : 0;
  if (zeros[0] == 0 && 3 * zeros[1] > head.size()) return "UTF-16LE";
  return zeros[1] == 0 && 3 * zeros[0] > head.size() ? "UTF-16BE" : "";
}

std::string toUtf8(std::string& bytes, const std::string& encoding, const std::string& file) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    refuse(file, "the encoding " + inQuotes(encoding) + " is unknown.");
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, decltype(&iconv_close)> converter(opened, iconv_close);
  std::string text;
  std::string block(1 << 16, '\0');
  char* input = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* output = block.data();
    std::size_t room = block.size();
    const bool failed = iconv(opened, &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(block.data(), output);
    if (failed)
      refuse(file, lineAt(text, text.size()),
             "this is not valid " + encoding + " text. Name the encoding (--encoding).");
  }
  // Some encodings hold a letter back, in case an accent follows.
  char* output = block.data();
  std::size_t room = block.size();
  iconv(opened, nullptr, nullptr, &output, &room);
  return text.append(block.data(), output);
}

/// The length of the valid UTF-8 sequence that starts the text with a byte above 127, or 0.
std::size_t sequenceLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  return text.size() >= length && QByteArrayView(text.data(), static_cast<qsizetype>(length)).isValidUtf8() ? length
                                                                                                            : 0;
}

/// Text with both valid and invalid sequences was edited in two encodings, and either reading would split values.
void refuseMixedEncodings(std::string_view bytes, const std::string& file) {
  std::size_t firstInvalid = bytes.size();
  std::size_t valid = 0;
  std::size_t invalid = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (static_cast<unsigned char>(bytes[at]) < 0x80) continue;
    if (const std::size_t length = sequenceLength(bytes.substr(at)); length > 0) {
      ++valid;
      at += length - 1;
    } else {
      ++invalid;
      firstInvalid = std::min(firstInvalid, at);
    }
  }
  if (20 * valid > invalid) {
    refuse(
        file, lineAt(bytes, firstInvalid),
        "a byte here is not UTF-8, though other text is. Save the file as UTF-8, or name its encoding (--encoding).");
  }
}

void refuseZeroBytes(std::string_view text, const std::string& file) {
  if (const auto at = text.find('\0'); at != std::string_view::npos) {
    refuse(file, lineAt(text, at),
           "there is a NUL byte, so this is a binary or damaged file. Use CSV, xlsx or LIBSVM text.");
  }
}

void unifyLineEnds(std::string& text) {
  std::size_t written = text.find('\r');
  if (written == std::string::npos) return;
  for (std::size_t at = written; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[written++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(written);
}

bool isAscii(std::string_view text) {
  unsigned char all = 0;
  for (const unsigned char c : text) all |= c;
  return all < 0x80;
}

/// macOS stores é as two characters. This also drops byte-order marks. Going by blocks of lines saves memory.
void compose(std::string& text) {
  constexpr std::size_t kBlock = 1 << 18;
  constexpr unsigned char kFirstLeadOfAccents = 0xCC;
  std::size_t written = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", at + kBlock), text.size());
    std::string block = text.substr(at, end - at);
    if (std::ranges::any_of(block, [](unsigned char c) { return c >= kFirstLeadOfAccents; }))
      block = QString::fromStdString(block)
                  .remove(QChar::ByteOrderMark)
                  .normalized(QString::NormalizationForm_C)
                  .toStdString();
    // A few rare letters grow.
    const std::size_t growth = std::max(written + block.size(), end) - end;
    text.replace(written, block.size() - growth, block);
    written += block.size();
    at = end + growth;
  }
  text.resize(written);
}

}  // namespace

std::string decodeText(std::string bytes, const std::string& encoding, const std::string& file, Strings& notices) {
  const std::string named = encoding.empty() ? wideEncoding(bytes) : encoding;
  if (!named.empty()) bytes = toUtf8(bytes, named, file);
  refuseZeroBytes(bytes, file);
  if (!isAscii(bytes)) {
    if (!QByteArrayView(bytes.data(), std::ssize(bytes)).isValidUtf8()) {
      refuseMixedEncodings(bytes, file);
      bytes = toUtf8(bytes, "WINDOWS-1252", file);
      notices.emplace_back("The text is not UTF-8, and was read as Windows-1252 (--encoding names another).");
    }
    compose(bytes);
  }
  unifyLineEnds(bytes);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  return bytes;
}

}  // namespace smop
