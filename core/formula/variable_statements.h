#pragma once

#include "core/formula/expander.h"
#include "core/formula/stated_problem.h"

namespace smop::formula {

/// The variable of that name which a `variable` or `integer` statement declares. Throws Fault.
Variable variableOf(const Statement& statement, std::string name, Expander& expander);

}  // namespace smop::formula
