#pragma once

#include <map>
#include <string>

#include "core/run/run_spec.h"

namespace smop {

/// Options by name, as text: what a command line, a form or a file says.
using Settings = std::map<std::string, Strings>;

/// The preset's defaults with the settings on top. Throws InputError for a value out of range.
RunSpec specFrom(Task task, const Settings& settings);

/// Checks what no single option can: that there is one problem, and that the options agree with each other.
/// It compiles a problem's text, which reads the files that it names, and returns that; null for a data set.
std::shared_ptr<const formula::StatedProblem> validate(const RunSpec& spec, const Monitor& monitor = {});
/// The same, but it passes over a text that names files.
void validateWithoutFiles(const RunSpec& spec);

/// Why a method cannot take part, as the rest of a sentence that begins with its name. Empty if it can.
std::string obstacleTo(Method method, Task task, bool isConstrained);

/// Every option. Files store this, so that a later change of a default does not change what they mean.
Settings allSettings(const RunSpec& spec);

/// The options that differ from their defaults.
Settings changedSettings(const RunSpec& spec);

/// So that a stored spec still finds its files from another folder.
RunSpec withAbsolutePaths(RunSpec spec);

/// A POSIX shell's command that reproduces the run.
std::string commandLine(const RunSpec& spec);

}  // namespace smop
