#pragma once

#include <type_traits>

#include "core/run/option.h"

namespace smop {

/// Adds options to a table. A field is given as a function from a spec, const or not, to its member.
class OptionBuilder {
 public:
  using Condition = std::function<bool(const RunSpec&)>;
  using Read = std::function<void(const Option&, RunSpec&, const std::string&)>;

  std::vector<Option> table;
  Section section = Section::Problem;
  Condition applies;

  template <typename Field>
  void number(const char* name, const char* label, Field field, Range range, const char* help) {
    using Value = std::remove_cvref_t<std::invoke_result_t<Field, RunSpec&>>;
    Option option{name, label, help, section, std::is_integral_v<Value> ? Option::Kind::Integer : Option::Kind::Real,
                  range};
    option.placeholder = std::is_integral_v<Value> ? "N" : "X";
    add(
        option, [field](const RunSpec& spec) { return exactText(static_cast<double>(field(spec))); },
        [field](const Option& self, RunSpec& spec, const std::string& text) {
          field(spec) = static_cast<Value>(self.readNumber(text));
        });
  }

  /// The choices are in the order of the field's enumerators.
  template <typename Field>
  void choice(const char* name, const char* label, Field field, const char* choices, const char* help,
              Option::Kind kind = Option::Kind::Choice) {
    using Value = std::remove_cvref_t<std::invoke_result_t<Field, RunSpec&>>;
    const Option option{name, label, help, section, kind, {}, split(choices, '|'), choices};
    add(
        option,
        [field, names = option.choices](const RunSpec& spec) { return names[static_cast<std::size_t>(field(spec))]; },
        [field](const Option& self, RunSpec& spec, const std::string& text) {
          field(spec) = static_cast<Value>(self.readChoice(text));
        });
  }

  template <typename Field>
  void toggle(const char* name, const char* label, Field field, const char* help) {
    choice(name, label, field, "no|yes", help, Option::Kind::Switch);
    table.back().placeholder.clear();
  }

  template <typename Field>
  void text(const char* name, const char* label, Field field, const char* placeholder, const char* help) {
    custom(name, label, placeholder, help, field,
           [field](const Option&, RunSpec& spec, const std::string& value) { field(spec) = value; });
  }

  template <typename Field>
  void list(const char* name, const char* label, Field field, const char* placeholder, const char* help) {
    table.push_back({name,
                     label,
                     help,
                     section,
                     Option::Kind::List,
                     {},
                     {},
                     placeholder,
                     field,
                     [field](RunSpec& spec, const Strings& values) { field(spec) = values; },
                     applies});
  }

  void custom(const char* name, const char* label, const char* placeholder, const char* help,
              std::function<std::string(const RunSpec&)> write, Read read) {
    add({name, label, help, section, Option::Kind::Text, {}, {}, placeholder}, std::move(write), std::move(read));
  }

 private:
  void add(Option option, std::function<std::string(const RunSpec&)> write, Read read) {
    option.set = [self = option, read = std::move(read)](RunSpec& spec, const Strings& values) {
      if (values.size() != 1) self.refuse(join(values, "\", \""), "given once");
      read(self, spec, values.front());
    };
    option.get = [write = std::move(write)](const RunSpec& spec) { return Strings{write(spec)}; };
    option.applies = applies;
    table.push_back(std::move(option));
  }
};

}  // namespace smop
