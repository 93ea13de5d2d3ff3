#pragma once

#include <QIcon>
#include <cstdint>

namespace smop {

enum class Theme : std::uint8_t { System, Light, Dark };
void applyTheme(Theme theme);

enum class Glyph : std::uint8_t { Play, Pause, Step, Stop };
/// In a blue that reads on light and dark alike.
QIcon iconOf(Glyph glyph);

}  // namespace smop
