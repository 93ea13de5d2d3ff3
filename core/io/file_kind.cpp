#include "core/io/file_kind.h"

#include <QFile>
#include <QFileInfo>
#include <QRegularExpression>
#include <QStringDecoder>
#include <cmath>

namespace smop {
namespace {

constexpr qint64 kBytesLookedAt = 16'384;

QString textOf(const QByteArray& bytes) {
  return QStringDecoder(QStringConverter::encodingForData(bytes).value_or(QStringConverter::Utf8)).decode(bytes);
}

bool matches(const QString& text, const char* pattern) {
  return QRegularExpression(pattern, QRegularExpression::MultilineOption).match(text).hasMatch();
}

/// Our own files and Optuna's name their objectives. Other tools write two or three bare columns of fractions, which as
/// data would have no label and no groups.
bool looksLikeFront(const QString& text) {
  static const QRegularExpression kSeparators(R"([\s,;]+)");
  QStringList lines = text.split('\n', Qt::SkipEmptyParts);
  lines.removeIf([](const QString& line) { return line.trimmed().isEmpty() || line.startsWith('#'); });
  if (lines.size() < 2) return false;
  if (matches(lines.front(), R"(\A("?f\d+"?[,;\t ]+){2,}"?(x1|omega)\b|\A("?f\d+"?[,;\t ]*)+\s*\z|\bvalues_0\b)"))
    return true;
  lines.removeLast();  // It may be cut short.
  qsizetype fractions = 0;
  for (const QString& line : lines) {
    const QStringList cells = line.split(kSeparators, Qt::SkipEmptyParts);
    bool areNumbers = cells.size() == 2 || cells.size() == 3;
    bool areFractions = true;
    for (const QString& cell : cells) {
      bool isNumber = false;
      const double value = cell.toDouble(&isNumber);
      areNumbers = areNumbers && isNumber;
      areFractions = areFractions && value != std::floor(value);
    }
    if (!areNumbers) return false;
    fractions += areFractions ? 1 : 0;
  }
  return 2 * fractions >= lines.size();
}

}  // namespace

FileKind kindOfFile(const std::string& path) {
  const QFileInfo info(QString::fromStdString(path));
  if (info.isDir()) return FileKind::Study;
  QFile file(info.filePath());
  const QString head = info.isFile() && file.open(QIODevice::ReadOnly) ? textOf(file.read(kBytesLookedAt)) : QString();
  const QString ending = info.suffix().toLower();
  if (head.startsWith("smop-workspace ")) return FileKind::Workspace;
  // JSON's keys are stored in the order of the alphabet, so a large model names its format only after its coefficients.
  if (matches(head, R"("format"\s*:\s*"smop-study")")) return FileKind::Study;
  if (matches(head, R"(\A\s*\{\s*"coefficients"|"format"\s*:\s*"smop-model")")) return FileKind::Model;
  if (ending == "smop") return FileKind::Workspace;
  if (ending == "problem" || matches(head, R"(^[ \t]*(minimi[sz]e|maximi[sz]e)[ \t]+[^,;\t\n]*[=^*+(])"))
    return FileKind::Problem;
  return ending == "pf" || looksLikeFront(head) ? FileKind::Front : FileKind::Data;
}

}  // namespace smop
