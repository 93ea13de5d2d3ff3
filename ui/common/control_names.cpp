#include "ui/common/control_names.h"

#include <QHash>
#include <QRegularExpression>

#include "core/run/option.h"

namespace smop {
namespace {

/// Empty for a flag that has no control.
QString controlOf(const QString& flag) {
  // These have controls of their own, in place of a field from the option table.
  static const QHash<QString, QString> kOwnControls{{"group", "Groups from"},
                                                    {"label", "Predict"},
                                                    {"loss squared", "As a quantity"},
                                                    {"trade-off", "What should be traded?"}};
  const auto option = std::ranges::find(optionTable(), flag.toStdString(), &Option::name);
  const bool hasField = option != optionTable().end() && option->section != Section::Problem;
  return kOwnControls.value(flag, hasField ? QString::fromStdString(option->label) : QString());
}

}  // namespace

QString withControlNames(const QString& message) {
  static const QRegularExpression kFlags(R"("[^"]*"| \(--([a-z-]+)\)|(?<=^|[ (])--(loss squared|[a-z][a-z-]*))");
  QString text;
  qsizetype end = 0;
  for (const QRegularExpressionMatch& match : kFlags.globalMatch(message)) {
    text += message.mid(end, match.capturedStart() - end);
    end = match.capturedEnd();
    const bool isAside = !match.captured(1).isEmpty();
    const QString control = controlOf(match.captured(isAside ? 1 : 2));
    if (!isAside)
      text += control.isEmpty() ? match.captured() : "“" + control + (message.mid(end, 2) == " \"" ? "”:" : "”");
    if (isAside && !control.isEmpty() && !text.endsWith(control)) text += " (“" + control + "”)";
  }
  return text + message.mid(end);
}

}  // namespace smop
