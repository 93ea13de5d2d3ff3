#include "core/io/json.h"

#include <QJsonDocument>
#include <QtEndian>
#include <cmath>

#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {

JsonField JsonField::open(std::string_view text, const std::string& file, const char* format, int newestVersion) {
  QJsonParseError error{};
  const QJsonObject root =
      QJsonDocument::fromJson(QByteArray::fromRawData(text.data(), std::ssize(text)), &error).object();
  if (error.error != QJsonParseError::NoError) {
    refuse(file, std::ranges::count(text.substr(0, error.offset), '\n') + 1,
           "the file is damaged, or is no " + std::string(format) + " (" + error.errorString().toStdString() + ").");
  }
  if (root["format"].toString() != format) refuse(file, "this is not a " + std::string(format) + " file.");
  JsonField field(root, file);
  if (const Index version = field["version"].integer(1); version > newestVersion) {
    refuse(file, "it has format version " + countText(version) +
                     ", from a newer SMOP Explorer. This one reads up to version " + countText(newestVersion) + ".");
  }
  return field;
}

void JsonField::require(bool holds, const std::string& rule) const {
  if (!holds) refuse(file_, "the file is damaged: " + inQuotes(path_) + " must be " + rule + ".");
}

JsonField JsonField::operator[](const char* key) const {
  require(value_.isObject(), "an object");
  return {value_[QLatin1String(key)], file_, path_.empty() ? key : path_ + "." + key};
}

std::vector<JsonField> JsonField::items() const {
  require(value_.isArray(), "a list");
  std::vector<JsonField> fields;
  for (const auto item : value_.toArray()) fields.emplace_back(item, file_, path_);
  return fields;
}

std::string JsonField::text() const {
  require(value_.isString(), "text");
  return value_.toString().toStdString();
}

Strings JsonField::texts() const {
  if (value_.isString()) return {text()};
  Strings all;
  for (const JsonField& item : items()) all.push_back(item.text());
  return all;
}

double JsonField::number() const {
  require(value_.isDouble(), "a number");
  return value_.toDouble();
}

Index JsonField::integer(Index low, Index high) const {
  const double value = number();
  require(value == std::floor(value) && value >= static_cast<double>(low) && value <= static_cast<double>(high),
          "a whole number from " + countText(low) + " to " + countText(high));
  return static_cast<Index>(value);
}

bool JsonField::flag() const {
  require(value_.isBool(), "true or false");
  return value_.toBool();
}

Matrix JsonField::matrix() const {
  const Index rows = (*this)["rows"].integer(0, limits::kCells);
  const Index columns = (*this)["columns"].integer(0, limits::kCells);
  const QByteArray bytes = QByteArray::fromBase64(value_["doubles"].toString().toLatin1());
  require(bytes.size() == rows * columns * Index{sizeof(double)}, "a matrix of the size that it states");
  Matrix result(rows, columns);
  if (result.size() > 0) qFromLittleEndian<double>(bytes.data(), result.size(), result.data());
  return result;
}

QJsonObject JsonField::object() const {
  require(value_.isObject(), "an object");
  return value_.toObject();
}

RunSpec JsonField::spec() const {
  const JsonField task = (*this)["task"];
  task.require(task.text() == nameOf(Task::Solve) || task.text() == nameOf(Task::Front), "solve or front");
  const JsonField options = (*this)["options"];
  options.require(options.value_.isObject(), "an object");
  Settings settings;
  for (const QString& key : options.value_.toObject().keys())
    settings[key.toStdString()] = options[key.toUtf8().constData()].texts();
  // Before there was a choice of draws, the default count was stored as a number.
  if (!settings.contains("draws") && settings.contains("samples") && settings["samples"] == Strings{"500"})
    settings.erase("samples");
  try {
    return specFrom(task.text() == nameOf(Task::Solve) ? Task::Solve : Task::Front, settings);
  } catch (const InputError& error) {
    refuse(file_, error.what());
  }
}

Encoding JsonField::encoding() const {
  const JsonField& self = *this;
  Encoding encoding;
  encoding.libsvm = self["libsvm"].flag();
  encoding.featureCount = self["featureCount"].integer(1, limits::kColumns * limits::kCategories);
  encoding.firstIndex = self["firstIndex"].integer(0, 1);
  encoding.fileColumns = self["fileColumns"].integer(0, limits::kColumns + 1);
  encoding.hasHeader = self["hasHeader"].flag();
  encoding.labelName = self["label"].text();
  encoding.labelPosition = self["labelPosition"].integer(0, encoding.fileColumns);
  encoding.positive = self["positive"].text();
  encoding.negative = self["negative"].text();
  encoding.isRegression = self["isRegression"].exists() && self["isRegression"].flag();
  Index width = 0;
  for (const JsonField& column : self["columns"].items()) {
    encoding.columns.push_back(
        {column["name"].text(), column["position"].integer(0, encoding.fileColumns - 1), column["categories"].texts(),
         column["fill"].number(), column["missingCodes"].exists() ? column["missingCodes"].texts() : Strings(),
         column["low"].exists() ? column["low"].number() : 0, column["high"].exists() ? column["high"].number() : 0});
    width += encoding.columns.back().width();
  }
  self["columns"].require(width == (encoding.libsvm ? 0 : encoding.featureCount), "as wide as featureCount");
  return encoding;
}

QJsonValue toJson(const std::string& text) { return QString::fromStdString(text); }

QJsonArray toJson(const Strings& texts) {
  QJsonArray array;
  for (const std::string& text : texts) array.append(toJson(text));
  return array;
}

QJsonObject toJson(const Matrix& matrix) {
  QByteArray bytes(matrix.size() * Index{sizeof(double)}, Qt::Uninitialized);
  if (matrix.size() > 0) qToLittleEndian<double>(matrix.data(), matrix.size(), bytes.data());
  return {{"rows", qint64{matrix.rows()}},
          {"columns", qint64{matrix.cols()}},
          {"doubles", QLatin1String(bytes.toBase64())}};
}

QJsonObject toJson(const RunSpec& spec) {
  QJsonObject options;
  for (const auto& [name, values] : allSettings(spec)) {
    options[QString::fromStdString(name)] = values.size() == 1 ? toJson(values.front()) : toJson(values);
  }
  return {{"task", nameOf(spec.task)}, {"options", options}};
}

QJsonObject toJson(const Encoding& encoding) {
  QJsonArray columns;
  for (const EncodedColumn& column : encoding.columns) {
    columns.append(QJsonObject{{"name", toJson(column.name)},
                               {"position", qint64{column.position}},
                               {"categories", toJson(column.categories)},
                               {"fill", column.fill},
                               {"missingCodes", toJson(column.missingCodes)},
                               {"low", column.low},
                               {"high", column.high}});
  }
  return {{"libsvm", encoding.libsvm},
          {"featureCount", qint64{encoding.featureCount}},
          {"firstIndex", qint64{encoding.firstIndex}},
          {"fileColumns", qint64{encoding.fileColumns}},
          {"hasHeader", encoding.hasHeader},
          {"label", toJson(encoding.labelName)},
          {"labelPosition", qint64{encoding.labelPosition}},
          {"positive", toJson(encoding.positive)},
          {"negative", toJson(encoding.negative)},
          {"isRegression", encoding.isRegression},
          {"columns", columns}};
}

std::string jsonDocument(QJsonObject content, const char* format, int version, bool indented) {
  content["format"] = format;
  content["version"] = version;
  return QJsonDocument(content).toJson(indented ? QJsonDocument::Indented : QJsonDocument::Compact).toStdString();
}

}  // namespace smop
