#pragma once

#include <string>

#include "core/base/text.h"

namespace smop {

/// Turns a text file's bytes into composed UTF-8 whose lines end in \n. `encoding` is an iconv name, or empty to
/// detect it; a guess is added to `notices`.
std::string decodeText(std::string bytes, const std::string& encoding, const std::string& file, Strings& notices);

}  // namespace smop
