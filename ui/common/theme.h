#pragma once

#include <QFont>
#include <QPalette>
#include <cstdint>

// The window's look: its colours, its type scale and its spacing.
namespace smop {

enum class Theme : std::uint8_t { System, Light, Dark };
/// System is light or dark as the desktop is.
void applyTheme(Theme theme);

// What the palette's roles are for here. Window and Base are both the page.
inline constexpr QPalette::ColorRole kAccent = QPalette::Highlight;
inline constexpr QPalette::ColorRole kPanel = QPalette::AlternateBase;
inline constexpr QPalette::ColorRole kQuietText = QPalette::PlaceholderText;
inline constexpr QPalette::ColorRole kQuietLine = QPalette::Midlight;
inline constexpr QPalette::ColorRole kOutline = QPalette::Mid;

enum class TextStyle : std::uint8_t { Caption, Body, Heading, Sentence, Title };
QFont fontOf(TextStyle style);

// In pixels: between things that belong together, round a page or panel, and of a corner.
inline constexpr int kSpacing = 8;
inline constexpr int kPageMargin = 16;
inline constexpr double kCornerRadius = 6;

}  // namespace smop
