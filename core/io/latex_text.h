#pragma once

#include <string>
#include <string_view>

namespace smop {

/// The text as LaTeX that compiles without packages. A letter that pdfLaTeX has no font for is shown there by its code,
/// and as itself by XeLaTeX and LuaLaTeX.
std::string latexText(std::string_view text);

}  // namespace smop
