#include "core/io/workspace.h"

#include "core/io/atomic_file.h"
#include "core/io/result_json.h"
#include "core/table/file_bytes.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {
namespace {

constexpr const char* kWorkspaceFormat = "smop-workspace";
constexpr int kWorkspaceVersion = 5;

/// The first line is the format, its version, and the checksum of the JSON that follows.
std::string_view verifiedBody(std::string_view bytes, const std::string& path) {
  const std::size_t lineEnd = bytes.substr(0, 200).find('\n');
  const Strings words = split(bytes.substr(0, std::min<std::size_t>(lineEnd, 200)), ' ');
  if (words.front() != kWorkspaceFormat) refuse(path, "this is not a SMOP Explorer workspace.");
  if (words.size() > 1 && parseNumber(words[1]).value_or(0) > kWorkspaceVersion) {
    refuse(path, "it has format version " + words[1] + ", from a newer SMOP Explorer. This one reads up to version " +
                     countText(kWorkspaceVersion) + ".");
  }
  const std::string_view body = bytes.substr(lineEnd + 1);
  if (words.size() != 3 || words[2] != checksumOf(body))
    refuse(path, "the workspace is damaged or cut short: its checksum is wrong.");
  return body;
}

}  // namespace

const MethodResult& methodOf(const RunResult& result, const PointRef& point) {
  return point.method == PointRef::kPooled && result.pooled ? *result.pooled : result.methods.at(point.method);
}

void saveWorkspace(const Workspace& workspace, const std::string& path, const Execution& execution) {
  QJsonArray runs;
  for (const SavedRun& run : workspace.runs) {
    QJsonArray pins;
    for (const Pin& pin : run.pins)
      pins.append(QJsonObject{
          {"name", toJson(pin.name)}, {"method", qint64{pin.point.method}}, {"point", qint64{pin.point.point}}});
    runs.append(QJsonObject{
        {"name", toJson(run.name)}, {"shown", run.shown}, {"pins", pins}, {"result", toJson(*run.result, execution)}});
  }
  QJsonArray earlier;
  for (const ProblemSpec& problem : workspace.earlierProblems)
    earlier.append(toJson(withAbsolutePaths({.problem = problem, .methods = workspace.settings.methods})));
  const std::string body = jsonDocument({{"settings", toJson(withAbsolutePaths(workspace.settings))},
                                         {"runs", runs},
                                         {"earlier", earlier},
                                         {"figures", toJson(workspace.figures)},
                                         {"view", workspace.view}},
                                        kWorkspaceFormat, kWorkspaceVersion, false);
  // Qt's JSON parser stops at 2 GiB, and a file that cannot be opened again is worse than none.
  if (std::ssize(body) > 2000 * limits::kMebibyte)
    refuse(path, "the workspace is larger than the limit of 2,000 MiB. Remove some runs, or export them as CSV.");
  AtomicFile file(path);
  file.write(join({kWorkspaceFormat, std::to_string(kWorkspaceVersion), checksumOf(body)}, " ") + "\n");
  file.write(body);
  execution.throwIfStopped();
  file.commit();
}

Workspace parseWorkspace(std::string_view bytes, const std::string& path, const Execution& execution) {
  const JsonField root = JsonField::open(verifiedBody(bytes, path), path, kWorkspaceFormat, kWorkspaceVersion);
  Workspace workspace{root["settings"].spec()};
  for (const JsonField& field : root["runs"].items()) {
    SavedRun run{field["name"].text(), std::make_shared<RunResult>(resultFrom(field["result"], execution)),
                 field["shown"].flag()};
    for (const JsonField& pin : field["pins"].items()) {
      PointRef point{
          pin["method"].integer(run.result->pooled ? PointRef::kPooled : 0, std::ssize(run.result->methods) - 1)};
      point.point = pin["point"].integer(0, methodOf(*run.result, point).front.size() - 1);
      run.pins.push_back({pin["name"].text(), point});
    }
    workspace.runs.push_back(std::move(run));
  }
  if (root["version"].integer() == 1) return workspace;
  for (const JsonField& field : root["earlier"].items()) workspace.earlierProblems.push_back(field.spec().problem);
  workspace.figures = figuresFrom(root["figures"]);
  workspace.view = root["view"].object();
  return workspace;
}

Workspace loadWorkspace(const std::string& path, const Monitor& monitor) {
  return parseWorkspace(readRawFile(path, monitor), path, monitor.execution);
}

bool isIntactWorkspace(const std::string& path, const Monitor& monitor) {
  try {
    return !verifiedBody(readRawFile(path, monitor), path).empty();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace smop
