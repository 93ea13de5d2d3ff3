#include "app/help.h"

#include <algorithm>

namespace smop {
namespace {

constexpr const char* kExitStatus =
    "0 done, 1 bad input or a failed run, 2 bad usage, 130 interrupted (a partial result is still written).";

Flag flagOf(const Option& option) {
  std::string help = option.help;
  if (option.kind <= Option::Kind::Choice) {
    const std::string refined = option.get(RunSpec::defaults(Task::Front, Preset::Refined)).front();
    const std::string paper = option.get(RunSpec::defaults(Task::Front, Preset::Paper)).front();
    if (option.kind != Option::Kind::Choice) help += " Takes " + option.rule() + ".";
    help += " Default: " + refined +
            (paper == refined || option.name == "preset" ? "." : "; with --preset paper, " + paper + ".");
  }
  return {option.name, option.placeholder, help};
}

std::string wrapped(const std::string& text, const std::string& indent) {
  std::string lines;
  std::string line;
  for (const std::string& word : split(text, ' ')) {
    if (indent.size() + line.size() + word.size() >= 100) lines += indent + std::exchange(line, {}) + "\n";
    line += (line.empty() ? "" : " ") + word;
  }
  return lines + indent + line + "\n";
}

std::string plainEntry(const Flag& flag) {
  return "  --" + std::string(trimmed(flag.name + " " + flag.placeholder)) + "\n" + wrapped(flag.help, "      ");
}

std::string roff(const std::string& text) { return replaceAll(replaceAll(text, "\\", "\\e"), "-", "\\-"); }

std::string roffEntry(const Flag& flag) {
  return ".TP\n\\fB" + roff("--" + flag.name) + "\\fR " + roff(flag.placeholder) + "\n" + roff(flag.help) + "\n";
}

std::string optionSections(const std::function<bool(const Option&)>& takes, const char* before, const char* after,
                           std::string (*entry)(const Flag&)) {
  std::string text;
  std::optional<Section> section;
  for (const Option& option : optionTable()) {
    if (!takes || !takes(option)) continue;
    if (std::exchange(section, option.section) != option.section)
      text += before + (nameOf(option.section) + std::string(after));
    text += entry(flagOf(option));
  }
  return text;
}

}  // namespace

std::string overviewHelp() {
  std::string text = "SMOP Explorer: stochastic multi-objective trust-region methods.\n\nUsage:\n";
  for (const Command& command : commands())
    text += "  smop " + command.syntax.usage + "\n" + wrapped(command.syntax.summary, "      ");
  return text +
         "\nPROBLEM is --problem NAME, --problem-file FILE, --data FILE --group RULE, --dataset NAME, or\n--objective "
         "EXPR repeated, with any --variable NAME=LOW,HIGH and --constraint 'A <= B'.\n" +
         "smop COMMAND --help lists a command's flags, and smop --version prints the version.\n" +
         wrapped(std::string("Exit status: ") + kExitStatus, "");
}

std::string commandHelp(const Command& command) {
  std::string text = "Usage: smop " + command.syntax.usage + "\n\n" + wrapped(command.syntax.summary, "") + "\n";
  for (const Flag& flag : command.syntax.flags) text += plainEntry(flag);
  return text + optionSections(command.syntax.takesOption, "\n", ":\n", plainEntry);
}

std::string manualPage() {
  std::string text = ".\\\" -*- coding: utf-8 -*-\n.TH SMOP 1 \"\" \"SMOP Explorer " SMOP_VERSION
                     "\"\n.SH NAME\nsmop \\- explore stochastic multi-objective optimisation\n.SH SYNOPSIS\n";
  for (const Command& command : commands()) text += ".B smop\n" + roff(command.syntax.usage) + "\n.br\n";
  text += ".SH COMMANDS\n";
  for (const Command& command : commands()) {
    text += ".SS \"smop " + command.name + "\"\n" + roff(command.syntax.summary) + "\n";
    for (const Flag& flag : command.syntax.flags) text += roffEntry(flag);
  }
  return text + ".SH OPTIONS OF A RUN\n" + optionSections([](const Option&) { return true; }, ".SS ", "\n", roffEntry) +
         ".SH ENVIRONMENT\n.TP\n.B SMOP_DATA_DIR\nA folder with local copies of the catalogue's data sets.\n"
         ".TP\n.B SMOP_DOWNLOAD_URL\nA mirror of the LIBSVM collection.\n.SH EXIT STATUS\n" +
         kExitStatus + "\n";
}

}  // namespace smop
