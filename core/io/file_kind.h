#pragma once

#include <cstdint>
#include <string>

namespace smop {

enum class FileKind : std::uint8_t { Workspace, Model, Study, Problem, Front, Data };

/// What a file is, by its first lines and else by its ending. A folder counts as a study. Whatever is not recognised,
/// or cannot be read, counts as data, whose reader says best what is wrong with it.
FileKind kindOfFile(const std::string& path);

}  // namespace smop
