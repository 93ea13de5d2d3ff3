#include "core/formula/example_tables.h"

#include <array>

#include "core/base/random.h"
#include "core/base/text.h"

namespace smop::formula {
namespace {

/// Four years of daily returns. The assets share a market, and one day in twenty is three times as rough.
std::string exampleReturns() {
  constexpr int kDays = 1000;
  struct Asset {
    const char* name;
    double drift;  // All three are per cent a day.
    double market;
    double own;
  };
  constexpr std::array<Asset, 6> kAssets{{{"bonds", 0.015, -0.05, 0.25},
                                          {"gold", 0.02, -0.1, 0.8},
                                          {"utilities", 0.035, 0.45, 0.5},
                                          {"property", 0.05, 0.7, 0.6},
                                          {"industry", 0.07, 1.0, 0.6},
                                          {"software", 0.11, 1.3, 1.1}}};
  Strings names;
  for (const Asset& asset : kAssets) names.emplace_back(asset.name);
  std::string text = join(names, ",") + "\n";
  Random random(1, Stream::Synthetic, 1);
  // Days come in opposite pairs, so that each asset's mean is its drift.
  for (int day = 0; day < kDays; day += 2) {
    const double roughness = random.below(20) == 0 ? 3 : 1;
    const double market = random.normal();
    std::array<Strings, 2> rows;
    for (const Asset& asset : kAssets) {
      const double move = roughness * (asset.market * market + asset.own * random.normal());
      rows[0].push_back(roundedText((asset.drift + move) / 100));
      rows[1].push_back(roundedText((asset.drift - move) / 100));
    }
    text += join(rows[0], ",") + "\n" + join(rows[1], ",") + "\n";
  }
  return text;
}

/// Water that cools from 90 °C, read with a thermometer that is off by half a degree.
std::string exampleCooling(int readings, double room, double minutesToHalve) {
  constexpr double kMinutes = 90;
  Random random(1, Stream::Synthetic, readings);
  std::string text = "minute,temperature\n";
  for (int k = 0; k < readings; ++k) {
    const double minute = kMinutes * k / readings;
    const double temperature = room + (90 - room) * std::exp2(-minute / minutesToHalve) + random.normal() / 2;
    text += roundedText(minute) + "," + roundedText(temperature) + "\n";
  }
  return text;
}

}  // namespace

std::optional<std::string> exampleTable(std::string_view name) {
  if (name == "example:returns") return exampleReturns();
  if (name == "example:morning") return exampleCooling(180, 18, 21);
  if (name == "example:evening") return exampleCooling(90, 23, 25);
  return std::nullopt;
}

}  // namespace smop::formula
