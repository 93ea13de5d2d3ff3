#include "app/arguments.h"

namespace smop {
namespace {

Strings toStrings(const QStringList& list) {
  Strings strings;
  for (const QString& item : list) strings.push_back(item.toStdString());
  return strings;
}

}  // namespace

Arguments::Arguments(const Syntax& syntax, const QStringList& words) {
  const auto add = [this](const std::string& name, bool takesValue) {
    parser_.addOption(QCommandLineOption(QString::fromStdString(name), {}, takesValue ? "value" : ""));
  };
  std::vector<const Option*> options;
  for (const Option& option : optionTable()) {
    if (!syntax.takesOption || !syntax.takesOption(option)) continue;
    add(option.name, option.kind != Option::Kind::Switch);
    options.push_back(&option);
  }
  for (const Flag& flag : syntax.flags) add(flag.name, !flag.placeholder.empty());
  parser_.addOption(QCommandLineOption(QStringList{"help", "h"}));
  parser_.addOption(QCommandLineOption("version"));
  if (!parser_.parse(QStringList{"smop"} + words)) throw UsageError(parser_.errorText().toStdString());
  if (!syntax.takesOperands && !operands().empty())
    throw UsageError("Unexpected argument " + inQuotes(operands().front()) + ".");
  for (const Option* option : options) {
    if (has(option->name))
      settings_[option->name] = option->kind == Option::Kind::Switch ? Strings{"yes"} : values(option->name);
  }
}

bool Arguments::has(const std::string& name) const { return parser_.isSet(QString::fromStdString(name)); }

std::string Arguments::value(const std::string& name) const {
  const Strings all = values(name);
  if (all.size() > 1) throw UsageError("--" + name + " is given more than once.");
  if (all.size() == 1 && all.front().empty()) throw UsageError("--" + name + " needs a value.");
  return all.empty() ? "" : all.front();
}

Strings Arguments::values(const std::string& name) const {
  return toStrings(parser_.values(QString::fromStdString(name)));
}

Index Arguments::integer(const std::string& name, Index fallback, Range range) const {
  const Option option{name, "The value", "", Section::Run, Option::Kind::Integer, range};
  return has(name) ? static_cast<Index>(asUsage([&] { return option.readNumber(value(name)); })) : fallback;
}

std::string Arguments::choice(const std::string& name, const Strings& choices) const {
  const Option option{name, "The value", "", Section::Run, Option::Kind::Choice, {}, choices};
  return has(name) ? choices[asUsage([&] { return option.readChoice(value(name)); })] : "";
}

Strings Arguments::operands() const { return toStrings(parser_.positionalArguments()); }

RunSpec Arguments::spec(Task task) const {
  return asUsage([&] { return specFrom(task, settings_); });
}

}  // namespace smop
