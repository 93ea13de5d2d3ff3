#include "core/table/data_file.h"

#include <array>

#include "core/table/arff.h"
#include "core/table/delimited_text.h"
#include "core/table/file_bytes.h"
#include "core/table/text_decoding.h"
#include "core/table/xlsx.h"

namespace smop {
namespace {

/// Keeps the line ends, so that line numbers stay those of the file.
void blankFirstLines(std::string& text, Index lines) {
  std::size_t end = 0;
  Index found = 0;
  for (; found < lines && end < text.size(); ++found) end = std::min(text.find('\n', end), text.size() - 1) + 1;
  text.replace(0, end, found, '\n');
}

}  // namespace

DataFile parseDataFile(std::string bytes, const std::string& path, const ReadOptions& options, const Monitor& monitor,
                       const Strings& expectedNames) {
  DataFile file{path, checksumOf(bytes)};
  if (isOldWorkbook(bytes))
    refuse(path, "this is an old or password-protected Excel file. Save it as plain xlsx or CSV.");
  const bool isSheet = isZip(bytes);
  Grid grid;
  Separator separator = options.separator;
  if (isSheet) {
    grid = parseWorkbook(unzipXml(bytes, path, monitor), options.sheet, path, monitor, file.notices);
    file.format = "xlsx sheet";
  } else {
    std::string text = decodeText(std::move(bytes), options.encoding, path, file.notices);
    blankFirstLines(text, options.skipLines);
    if (options.format != FileFormat::Libsvm && looksLikeArff(text)) {
      file.table = parseArff(text, path, monitor);
      file.format = "ARFF";
      return file;
    }
    const bool mayBeLibsvm = options.format == FileFormat::Automatic && options.separator == Separator::Automatic;
    if (options.format == FileFormat::Libsvm || (mayBeLibsvm && looksLikeLibsvm(text))) {
      file.libsvm = parseLibsvm(text, path, monitor);
      file.format = "LIBSVM, indices from " + std::to_string(file.libsvm->firstIndex);
      return file;
    }
    if (text.starts_with("# ")) text.erase(0, 2);  // NumPy writes a header as a comment.
    if (separator == Separator::Automatic) separator = detectSeparator(text);
    grid = parseDelimited(text, separator, path, monitor);
    constexpr std::array kSeparatorNames{"", "commas", "semicolons", "tabs", "spaces", "bars"};
    file.format = std::string("table separated by ") + kSeparatorNames[static_cast<std::size_t>(separator)];
  }
  file.table = layOutTable(std::move(grid), isSheet, options, expectedNames, file.notices);
  file.table.hasSemicolons = separator == Separator::Semicolon;
  file.format += file.table.hasHeader ? ", with a header" : ", without a header";
  return file;
}

DataFile readDataFile(const std::string& path, const ReadOptions& options, const Monitor& monitor,
                      const Strings& expectedNames) {
  return parseDataFile(readDataBytes(path, monitor), path, options, monitor, expectedNames);
}

}  // namespace smop
