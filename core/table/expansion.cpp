#include "core/table/expansion.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>

#include <memory>
#include <vector>

#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

bool isGzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
bool isXz(std::string_view bytes) { return bytes.starts_with("\xFD\x37zXZ"); }

bool isBzip2(std::string_view bytes) {
  return bytes.size() >= 10 && bytes.starts_with("BZh") &&
         (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 6) == "\x17\x72\x45\x38\x50\x90");
}

enum class Decoding : std::uint8_t { GoesOn, Ended, Failed };

Decoding decodingAfter(int status, int fine, int end) {
  if (status == end) return Decoding::Ended;
  return status == fine ? Decoding::GoesOn : Decoding::Failed;
}

class MemberExpander {
 public:
  MemberExpander(std::string_view packed, const std::string& file, const BlockSink& take)
      : packed_(packed), file_(file), take_(take) {}

  void run() {
    // Tapes and some tools pad with zeros.
    for (; at_ < packed_.size(); at_ = packed_.find_first_not_of('\0', at_)) {
      const std::string_view rest = packed_.substr(at_);
      if (!isCompressed(rest)) refuseAsDamaged(file_, "something else follows it");
      isGzip(rest) ? expandGzip() : isXz(rest) ? expandXz() : expandBzip2();
    }
  }

 private:
  void expandGzip() {
    constexpr int kWithGzipHeader = 16 + MAX_WBITS;
    z_stream stream{};
    if (inflateInit2(&stream, kWithGzipHeader) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
    pump(stream, [&] {
      const int status = inflate(&stream, Z_NO_FLUSH);
      return decodingAfter(status == Z_BUF_ERROR ? Z_OK : status, Z_OK, Z_STREAM_END);
    });
  }

  void expandBzip2() {
    bz_stream stream{};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> closer(&stream, BZ2_bzDecompressEnd);
    pump(stream, [&] { return decodingAfter(BZ2_bzDecompress(&stream), BZ_OK, BZ_STREAM_END); });
  }

  void expandXz() {
    lzma_stream stream{};
    if (lzma_stream_decoder(&stream, limits::kFileBytes / 2, 0) != LZMA_OK) throw std::bad_alloc();
    const std::unique_ptr<lzma_stream, decltype(&lzma_end)> closer(&stream, lzma_end);
    pump(stream, [&] { return decodingAfter(lzma_code(&stream, LZMA_RUN), LZMA_OK, LZMA_STREAM_END); });
  }

  /// The three libraries name their fields alike. None of them writes to its input.
  template <typename Stream, typename Step>
  void pump(Stream& stream, Step step) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(packed_.data() + at_));
    stream.avail_in = static_cast<decltype(stream.avail_in)>(packed_.size() - at_);
    for (Decoding state = Decoding::GoesOn; state != Decoding::Ended;) {
      stream.next_out = reinterpret_cast<decltype(stream.next_out)>(block_.data());
      stream.avail_out = static_cast<decltype(stream.avail_out)>(block_.size());
      state = step();
      at_ = packed_.size() - stream.avail_in;
      if (state == Decoding::Failed) refuseAsDamaged(file_, "a block or a checksum is wrong");
      if (state == Decoding::GoesOn && stream.avail_in == 0 && stream.avail_out > 0)
        refuseAsDamaged(file_, "it ends too early");
      take_({block_.data(), block_.size() - stream.avail_out}, static_cast<std::int64_t>(at_));
    }
  }

  std::string_view packed_;
  const std::string& file_;
  const BlockSink& take_;
  std::size_t at_ = 0;
  std::vector<char> block_ = std::vector<char>(limits::kMebibyte / 4);
};

}  // namespace

bool isCompressed(std::string_view bytes) { return isGzip(bytes) || isXz(bytes) || isBzip2(bytes); }

void expand(std::string_view packed, const std::string& file, const BlockSink& take) {
  MemberExpander(packed, file, take).run();
}

void refuseAsDamaged(const std::string& file, const std::string& cause) {
  refuse(file, "the compressed data is damaged or cut short" + (cause.empty() ? "." : " (" + cause + ")."));
}

}  // namespace smop
