#pragma once

#include <string>
#include <vector>

#include "core/run/scores.h"

namespace smop {

/// Which of the best two is ahead, and by what; of several runs, each is stood for by its best method. Scores that have
/// no stop yet are taken to be at equal cost. Empty for fewer than two.
std::string verdictOn(Task task, std::vector<Score> scores);

/// Each method's remarks after its name. A copy's would only repeat them.
std::string remarksOn(const std::vector<Score>& scores);

}  // namespace smop
