#pragma once

#include <QJsonArray>
#include <QJsonObject>
#include <string>

#include "core/data/encoding.h"
#include "core/run/settings.h"

namespace smop {

/// A value in a stored file. A value of the wrong type throws InputError with the file and the field.
class JsonField {
 public:
  JsonField(QJsonValue value, std::string file, std::string path = {})
      : value_(std::move(value)), file_(std::move(file)), path_(std::move(path)) {}

  /// Checks that the text is JSON of this format, and not from a later version.
  static JsonField open(std::string_view text, const std::string& file, const char* format, int newestVersion);

  JsonField operator[](const char* key) const;
  bool exists() const { return !value_.isUndefined() && !value_.isNull(); }
  std::vector<JsonField> items() const;
  std::string text() const;
  Strings texts() const;
  double number() const;
  Index integer(Index low = 0, Index high = std::int64_t{1} << 53) const;
  bool flag() const;
  QJsonObject object() const;
  Matrix matrix() const;
  RunSpec spec() const;
  Encoding encoding() const;

  /// For what the types alone cannot show, such as two sizes that must agree.
  void require(bool holds, const std::string& rule) const;

 private:
  QJsonValue value_;
  std::string file_;
  std::string path_;
};

QJsonValue toJson(const std::string& text);
QJsonArray toJson(const Strings& texts);
/// Column-major little-endian doubles in base64: exact, compact, and able to hold NaN.
QJsonObject toJson(const Matrix& matrix);
QJsonObject toJson(const RunSpec& spec);
QJsonObject toJson(const Encoding& encoding);

std::string jsonDocument(QJsonObject content, const char* format, int version, bool indented);

}  // namespace smop
