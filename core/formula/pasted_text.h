#pragma once

#include <string>
#include <string_view>

#include "core/formula/source.h"

// Formulas as they come out of a paper, a script or a spreadsheet.
namespace smop::formula {

/// The sources with all that has one meaning spelt as the language spells it: − × ² ≤, `**`, `.^`, `np.sqrt`, `POWER(a,
/// b)`, `x(1)`. Each remembers how it was typed, for messages. Text that is valid as it stands is not changed.
Sources inPlainNotation(const Sources& sources);

/// What to write in place of a sign that the language lacks.
std::string adviceOnSign(std::string_view sign);
/// The same for a name, as a clause. Empty if nothing is known of it.
std::string adviceOnName(std::string_view name);

}  // namespace smop::formula
