#pragma once

#include <map>
#include <string>
#include <string_view>

#include "core/table/read_options.h"

namespace smop {

/// A file as it is on disk, within the limit on size.
std::string readRawFile(const std::string& path, const Monitor& monitor);

/// A data file's content, expanded if it is gzip, bzip2 or xz, within the limits on size and line length.
std::string readDataBytes(const std::string& path, const Monitor& monitor);

bool isZip(std::string_view bytes);
/// An xls file, or an xlsx file with a password.
bool isOldWorkbook(std::string_view bytes);

/// The XML members of a zip file, by their names in lower case.
std::map<std::string, std::string> unzipXml(std::string_view bytes, const std::string& file, const Monitor& monitor);

/// XXH3 in hexadecimal. It detects change and damage; it is no defence against forgery.
std::string checksumOf(std::string_view bytes);

}  // namespace smop
