#pragma once

#include <string>
#include <string_view>

#include "core/base/text.h"
#include "core/base/types.h"

// The built-in problems that are written in the problem language, in resources/problems.
namespace smop {

const Strings& galleryNames();
bool isInGallery(std::string_view name);
/// As against a benchmark. A design is named in words, and a benchmark after its authors.
inline bool isDesign(const std::string& name) { return lowerCase(name) == name; }

/// Whether it has random parameters or a table.
bool isAboutRisk(const std::string& name);

std::string galleryText(const std::string& name);
/// The comment that opens a problem's text, without its signs.
Strings leadingComment(std::string_view text);

/// Values that cover the front, of which some may be dominated. They come from a second, smaller
/// problem in the same folder. Empty where it is not known.
Matrix galleryFront(const std::string& name);

}  // namespace smop
