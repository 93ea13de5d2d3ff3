#include "core/data/synthetic.h"

#include <array>
#include <cmath>

#include "core/base/random.h"
#include "core/base/text.h"

namespace smop {

std::string syntheticLoans() {
  constexpr std::array kHousing{"owns", "rents", "with family"};
  Random random(1, Stream::Synthetic);
  std::string text = "income,debt,savings,years employed,housing,region,defaulted\n";
  for (int row = 0; row < 4000; ++row) {
    const bool rural = random.uniform() < 0.3;
    const double income = random.normal() - (rural ? 0.4 : 0);
    const double debt = random.normal() + 0.3 * income;
    const double savings = random.normal();
    const double years = random.uniform(0, 30);
    const auto housing = random.below(3);
    const double risk = rural ? -0.5 + 0.6 * debt - 1.4 * savings - 0.05 * (years - 15) + 0.2 * income
                              : -1.2 + 1.3 * debt - 1.6 * income + (housing == 1 ? 0.6 : 0);
    const bool defaulted = random.uniform() < 1 / (1 + std::exp(-risk));
    const auto money = [](double typical, double score) {
      return exactText(std::round(typical * std::exp(0.3 * score)));
    };
    text += join({money(42000, income), money(15000, debt), money(9000, savings), exactText(std::floor(years)),
                  kHousing[housing], rural ? "rural" : "urban", defaulted ? "yes" : "no"},
                 ",") +
            "\n";
  }
  return text;
}

}  // namespace smop
