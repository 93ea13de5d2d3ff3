#include "core/io/figure_settings.h"

#include <algorithm>

namespace smop {
namespace {

constexpr std::array kLegendPlaces{"auto", "top-right", "top-left", "bottom-left", "bottom-right", "above", "none"};
constexpr std::array kLimitKeys{"xMin", "xMax", "yMin", "yMax"};

QJsonArray replacementsJson(const std::map<std::string, std::string>& replacements) {
  QJsonArray pairs;
  for (const auto& [own, shown] : replacements)
    pairs.append(QJsonObject{{"for", toJson(own)}, {"show", toJson(shown)}});
  return pairs;
}

std::map<std::string, std::string> replacementsFrom(const JsonField& field) {
  std::map<std::string, std::string> replacements;
  for (const JsonField& pair : field.items()) replacements[pair["for"].text()] = pair["show"].text();
  return replacements;
}

double numberWithin(const JsonField& field, const Range& range) {
  field.require(range.low <= field.number() && field.number() <= range.high,
                "from " + exactText(range.low) + " to " + exactText(range.high));
  return field.number();
}

}  // namespace

QJsonArray toJson(const FigureCatalogue& figures) {
  QJsonArray array;
  for (const auto& [key, figure] : figures) {
    QJsonObject object{{"figure", toJson(key)},
                       {"title", toJson(figure.title)},
                       {"axisLabels", replacementsJson(figure.axisLabels)},
                       {"legendNames", replacementsJson(figure.legendNames)},
                       {"legend", kLegendPlaces[static_cast<std::size_t>(figure.legend)]},
                       {"width", figure.width},
                       {"height", figure.height},
                       {"fontSize", figure.fontSize},
                       {"resolution", figure.resolution}};
    for (std::size_t k = 0; k < kLimitKeys.size(); ++k) {
      if (const std::optional<double> limit = figure.limits[k]) object[kLimitKeys[k]] = *limit;
    }
    array.append(object);
  }
  return array;
}

FigureCatalogue figuresFrom(const JsonField& field) {
  FigureCatalogue figures;
  for (const JsonField& item : field.items()) {
    const auto* place = std::ranges::find(kLegendPlaces, item["legend"].text());
    item["legend"].require(place != kLegendPlaces.end(), "a known place");
    FigureSettings figure{.title = item["title"].text(),
                          .axisLabels = replacementsFrom(item["axisLabels"]),
                          .legendNames = replacementsFrom(item["legendNames"]),
                          .legend = static_cast<LegendPlace>(place - kLegendPlaces.begin()),
                          .width = numberWithin(item["width"], FigureSettings::kMillimetres),
                          .height = numberWithin(item["height"], FigureSettings::kMillimetres),
                          .fontSize = numberWithin(item["fontSize"], FigureSettings::kPoints),
                          .resolution = numberWithin(item["resolution"], FigureSettings::kDotsPerInch)};
    for (std::size_t k = 0; k < kLimitKeys.size(); ++k) {
      if (item[kLimitKeys[k]].exists()) figure.limits[k] = item[kLimitKeys[k]].number();
    }
    figures[item["figure"].text()] = std::move(figure);
  }
  return figures;
}

}  // namespace smop
