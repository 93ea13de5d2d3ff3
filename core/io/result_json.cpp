#include "core/io/result_json.h"

#include <cmath>

#include "core/front/front_point.h"

namespace smop {
namespace {

// A list of records is stored as a matrix with a column for each. One function lists a record's numbers for both
// writing and reading, so the order is stated once. That order is part of the workspace format.

template <typename Costs, typename Visit>
void visitWork(Costs& work, Visit& visit) {
  visit(work.fev, work.gradients, work.hessians, work.seconds);
}

const auto visitIteration = [](auto& row, auto& visit) {
  visit(row.k, row.omega, row.step.omegaModel, row.step.radius, row.step.rho, row.step.accepted);
  visitWork(row.work, visit);
  for (Index i = 0; i < row.values.size(); ++i) visit(row.values[i], row.step.sizes[i]);
};

const auto visitRound = [](auto& row, auto& visit) {
  visit(row.round, row.points, row.accepted, row.rejected);
  visitWork(row.work, visit);
  for (auto* band : {&row.omega, &row.radius}) visit(band->low, band->middle, band->high);
  for (auto& band : row.sizes) visit(band.low, band.middle, band.high);
};

const auto visitItself = [](auto& number, auto& visit) { visit(number); };
const auto visitRoundTerms = [](auto& row, auto& visit) { visit(row.terms, row.sampledTerms); };

auto outcomeVisitor(bool isRegression) {
  return [isRegression](auto& outcome, auto& visit) {
    for (auto& group : outcome.groups) {
      if (isRegression) {
        visit(group.quantities, group.meanError, group.meanTarget, group.variance, group.loss, group.lossDeviation);
      } else {
        visit(group.positives, group.negatives, group.truePositives, group.falsePositives, group.loss);
      }
    }
  };
}

template <typename Record, typename Fields>
QJsonObject packRecords(const std::vector<Record>& records, Fields fields) {
  std::vector<double> numbers;
  const auto write = [&](auto... values) { (numbers.push_back(static_cast<double>(values)), ...); };
  for (const Record& record : records) fields(record, write);
  const Index count = std::ssize(records);
  return toJson(Matrix(Eigen::Map<const Matrix>(numbers.data(), count > 0 ? std::ssize(numbers) / count : 0, count)));
}

template <typename Record, typename Fields>
std::vector<Record> unpackRecords(const JsonField& field, const Record& blank, Fields fields) {
  const Matrix numbers = field.matrix();
  Index length = 0;
  const auto count = [&](const auto&... values) { length += sizeof...(values); };
  fields(blank, count);
  field.require(numbers.cols() == 0 || numbers.rows() == length, "made of whole records");
  std::vector<Record> records(numbers.cols(), blank);
  const double* next = numbers.data();
  const auto readOne = [&]<typename Value>(Value& value) {
    if (std::is_integral_v<Value> && !(std::abs(*next) < 1e18)) field.require(false, "made of finite counts");
    value = static_cast<Value>(*next++);
  };
  const auto read = [&](auto&... values) { (readOne(values), ...); };
  for (Record& record : records) fields(record, read);
  return records;
}

/// Phases go by their names, so that a later release can add some.
QJsonValue phasesJson(const std::vector<RoundRecord>& rounds) {
  if (rounds.empty() || !rounds.front().phase) return {};
  Strings names;
  for (const RoundRecord& round : rounds) names.emplace_back(keyOf(round.phase.value_or(Phase::Iterate)));
  QJsonObject fev;
  for (std::size_t k = 0; k < kPhaseKeys.size(); ++k) {
    if (rounds.back().fevByPhase.counts[k] > 0)
      fev[kPhaseKeys[k]] = packRecords(rounds, [k](auto& row, auto& visit) { visit(row.fevByPhase.counts[k]); });
  }
  return QJsonObject{{"names", toJson(names)}, {"fev", fev}, {"terms", packRecords(rounds, visitRoundTerms)}};
}

void readPhases(const JsonField& field, std::vector<RoundRecord>& rounds) {
  const Strings names = field["names"].texts();
  const std::vector<RoundRecord> terms = unpackRecords(field["terms"], RoundRecord(), visitRoundTerms);
  field.require(names.size() == rounds.size() && terms.size() == rounds.size(), "as long as the rounds");
  for (std::size_t r = 0; r < rounds.size(); ++r) {
    const auto* key = std::ranges::find(kPhaseKeys, names[r]);
    field["names"].require(key != kPhaseKeys.end(), "known names");
    rounds[r].phase = static_cast<Phase>(key - kPhaseKeys.begin());
    rounds[r].terms = terms[r].terms;
    rounds[r].sampledTerms = terms[r].sampledTerms;
  }
  for (std::size_t k = 0; k < kPhaseKeys.size(); ++k) {
    const JsonField stored = field["fev"][kPhaseKeys[k]];
    if (!stored.exists()) continue;
    const std::vector<std::int64_t> counts = unpackRecords(stored, std::int64_t{0}, visitItself);
    stored.require(counts.size() == rounds.size(), "as long as the rounds");
    for (std::size_t r = 0; r < rounds.size(); ++r) rounds[r].fevByPhase.counts[k] = counts[r];
  }
}

constexpr std::array kCoverageKeys{"none discrete", "best found", "each solved", "exact on terms", "exact"};

QJsonObject caveatsJson(const Caveats& caveats) {
  return {{"searchCutBy", caveats.searchCutBy ? nameOf(*caveats.searchCutBy).key : QJsonValue()},
          {"wasStillDiscovering", caveats.wasStillDiscovering},
          {"coverage", kCoverageKeys[static_cast<std::size_t>(caveats.coverage)]},
          {"wasSmoothed", caveats.wasSmoothed},
          {"droppedWhenExact", qint64{caveats.droppedWhenExact}},
          {"nonStationary", qint64{caveats.nonStationary}},
          {"theirMedianOmega", toJson(Matrix(Matrix::Constant(1, 1, caveats.theirMedianOmega)))}};
}

QJsonValue checkJson(const Check& check) {
  if (check.points.empty() && check.findings.empty()) return {};
  return QJsonObject{{"draws", qint64{check.draws}},
                     {"heldOutRows", qint64{check.heldOutRows}},
                     {"points", packRecords(check.points, visitItself)},
                     {"values", toJson(check.values)},
                     {"errors", toJson(check.errors)},
                     {"findings", toJson(check.findings)}};
}

QJsonObject methodJson(const MethodResult& method, const ProblemInfo& problem, const Execution& execution) {
  const auto visitOutcome = outcomeVisitor(problem.isRegression());
  QJsonArray history;
  for (const RoundRecord& round : method.rounds) history.append(round.values ? toJson(*round.values) : QJsonValue());
  QJsonArray estimates;
  for (const RoundRecord& round : method.rounds)
    estimates.append(round.estimate ? toJson(*round.estimate) : QJsonValue());
  execution.throwIfStopped();
  return {{"name", toJson(method.name)},
          {"method", method.method ? (*method.method)->key : QJsonValue()},
          {"stop", method.stop ? nameOf(*method.stop).key : QJsonValue()},
          {"trace", packRecords(method.trace, visitIteration)},
          {"followed", packRecords(method.followed, visitIteration)},
          {"rounds", packRecords(method.rounds, visitRound)},
          {"phases", phasesJson(method.rounds)},
          {"history", history},
          {"estimates", estimates},
          {"values", toJson(method.front.values)},
          {"points", toJson(method.front.points)},
          {"omegas", toJson(Matrix(method.front.omegas))},
          {"constraints", toJson(method.front.constraints)},
          {"units", toJson(method.front.units)},
          {"fitted", toJson(Matrix(method.front.fitted))},
          {"caveats", caveatsJson(method.front.caveats)},
          {"check", checkJson(method.check)},
          {"failure", toJson(method.failure)},
          {"sameAs", toJson(method.sameAs)},
          {"training", packRecords(method.training, visitOutcome)},
          {"heldOut", packRecords(method.heldOut, visitOutcome)}};
}

template <typename Enum>
std::optional<Enum> enumFrom(const JsonField& field, Enum last) {
  if (!field.exists()) return std::nullopt;
  for (int k = 0; k <= static_cast<int>(last); ++k) {
    if (field.text() == nameOf(static_cast<Enum>(k)).key) return static_cast<Enum>(k);
  }
  field.require(false, "a known name");
  return std::nullopt;
}

Coverage coverageFrom(const JsonField& field) {
  if (!field.exists()) return Coverage::NoneDiscrete;
  const auto* const found = std::ranges::find(kCoverageKeys, field.text());
  field.require(found != kCoverageKeys.end(), "a known name");
  return static_cast<Coverage>(found - kCoverageKeys.begin());
}

Caveats caveatsFrom(const JsonField& field) {
  const bool wasSmoothed = field["wasSmoothed"].exists() && field["wasSmoothed"].flag();
  return {enumFrom(field["searchCutBy"], StopReason::Infeasible),
          field["wasStillDiscovering"].flag(),
          field["nonStationary"].integer(),
          field["theirMedianOmega"].matrix().sum(),
          wasSmoothed,
          wasSmoothed ? field["droppedWhenExact"].integer() : 0,
          coverageFrom(field["coverage"])};
}

Check checkFrom(const JsonField& field, const Front& front) {
  Check check{
      field["draws"].integer(), field["heldOutRows"].integer(), unpackRecords(field["points"], Index{0}, visitItself),
      field["values"].matrix(), field["errors"].matrix(),       field["findings"].texts()};
  const auto fits = [&](const Matrix& matrix) {
    return matrix.cols() == std::ssize(check.points) &&
           (matrix.cols() == 0 || matrix.rows() == front.values.rows() + front.constraints.rows());
  };
  field.require(fits(check.values) && fits(check.errors) && std::ranges::is_sorted(check.points) &&
                    std::ranges::all_of(check.points, [&](Index p) { return p >= 0 && p < front.size(); }),
                "of the front's points");
  return check;
}

Matrix valuesFrom(const JsonField& field, Index objectives) {
  Matrix values = field.matrix();
  field.require(values.cols() == 0 || values.rows() == objectives, "as high as there are objectives");
  return values;
}

MethodResult methodFrom(const JsonField& field, const ProblemInfo& problem) {
  const Index q = problem.objectiveCount();
  MethodResult method{field["name"].text()};
  if (field["method"].exists()) {
    method.method = Method::find(field["method"].text());
    field["method"].require(method.method.has_value(), "a known name");
  }
  method.stop = enumFrom(field["stop"], StopReason::Infeasible);
  const IterationRecord blankIteration{0, 0, Vector::Zero(q), {.sizes = Sizes(q)}, {}};
  method.trace = unpackRecords(field["trace"], blankIteration, visitIteration);
  if (field["followed"].exists()) method.followed = unpackRecords(field["followed"], blankIteration, visitIteration);
  RoundRecord blankRound;
  blankRound.sizes.resize(q);
  method.rounds = unpackRecords(field["rounds"], blankRound, visitRound);
  if (field["phases"].exists()) readPhases(field["phases"], method.rounds);
  const std::vector<JsonField> history = field["history"].items();
  field["history"].require(history.size() == method.rounds.size() && (history.empty() || method.trace.empty()),
                           "as long as the rounds");
  for (std::size_t k = 0; k < history.size(); ++k) {
    if (history[k].exists()) method.rounds[k].values = std::make_shared<Matrix>(valuesFrom(history[k], q));
  }
  const std::vector<JsonField> estimates =
      field["estimates"].exists() ? field["estimates"].items() : std::vector<JsonField>();
  field["estimates"].require(estimates.size() <= method.rounds.size(), "no longer than the rounds");
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    if (estimates[k].exists()) method.rounds[k].estimate = std::make_shared<Matrix>(valuesFrom(estimates[k], q));
  }
  Front& front = method.front;
  front = {valuesFrom(field["values"], q), field["points"].matrix(), field["omegas"].matrix().reshaped()};
  const Index solved = problem.dimension > 0 ? front.size() : 0;
  field["points"].require(front.points.cols() == solved && front.omegas.size() == solved &&
                              (solved == 0 || front.points.rows() == problem.dimension),
                          "as many as the values");
  if (field["fitted"].exists()) front.fitted = field["fitted"].matrix().reshaped();
  field["fitted"].require(front.fitted.size() == 0 || front.fitted.size() == front.size(), "as many as the values");
  if (field["caveats"].exists()) front.caveats = caveatsFrom(field["caveats"]);
  if (field["failure"].exists()) method.failure = field["failure"].text();
  if (field["sameAs"].exists()) method.sameAs = field["sameAs"].text();
  if (field["constraints"].exists()) front.constraints = field["constraints"].matrix();
  if (field["units"].exists()) front.units = field["units"].matrix();
  field["units"].require(front.units.size() == 0 || (front.units.rows() == front.constraints.rows() &&
                                                     front.units.cols() == front.constraints.cols()),
                         "as many as the constraints");
  const Index m = std::ssize(problem.design.constraints);
  field["constraints"].require((front.constraints.rows() == m && front.constraints.cols() == front.size()) ||
                                   (front.constraints.rows() == 0 && m * front.size() == 0),
                               "as many as the values");
  if (field["check"].exists()) method.check = checkFrom(field["check"], front);
  for (const auto& [key, outcomes] : {std::pair("training", &method.training), std::pair("heldOut", &method.heldOut)}) {
    *outcomes =
        unpackRecords(field[key], Outcome{std::vector<GroupOutcome>(problem.groupNames.size()), problem.isBalanced},
                      outcomeVisitor(problem.isRegression()));
    field[key].require(outcomes->empty() || std::ssize(*outcomes) == front.size(), "as many as the values");
  }
  return method;
}

const auto visitConstraint = [](auto& constraint, auto& visit) {
  visit(constraint.terms, constraint.isEquality, constraint.unit);
};

QJsonObject designJson(const Design& design) {
  return {{"variables", toJson(design.variableNames)},
          {"lower", toJson(Matrix(design.lower))},
          {"upper", toJson(Matrix(design.upper))},
          {"constraintNames", toJson(design.constraintNames)},
          {"constraints", packRecords(design.constraints, visitConstraint)},
          {"maximised", packRecords(design.maximised, visitItself)},
          {"discrete", packRecords(design.discrete, visitItself)}};
}

Design designFrom(const JsonField& field, const ProblemInfo& problem) {
  Design design{field["variables"].texts(),
                field["lower"].matrix().reshaped(),
                field["upper"].matrix().reshaped(),
                field["constraintNames"].texts(),
                unpackRecords(field["constraints"], ConstraintShape(), visitConstraint),
                unpackRecords(field["maximised"], Index{0}, visitItself)};
  if (field["discrete"].exists()) design.discrete = unpackRecords(field["discrete"], Index{0}, visitItself);
  const auto fits = [&](Index size) { return size == 0 || size == problem.dimension; };
  field.require(
      fits(std::ssize(design.variableNames)) && fits(design.lower.size()) &&
          design.upper.size() == design.lower.size() && design.constraints.size() == design.constraintNames.size() &&
          std::ranges::all_of(design.maximised, [&](Index i) { return i >= 0 && i < problem.objectiveCount(); }),
      "of the problem's size");
  return design;
}

QJsonObject problemJson(const ProblemInfo& problem) {
  QJsonArray files;
  for (const FileStamp& file : problem.files)
    files.append(QJsonObject{{"path", toJson(file.path)}, {"xxh3", toJson(file.checksum)}});
  QJsonArray counts;
  for (const Index count : problem.termCounts) counts.append(qint64{count});
  QJsonObject object{{"dimension", qint64{problem.dimension}},
                     {"termCounts", counts},
                     {"objectives", toJson(problem.objectiveNames)},
                     {"knownFront", toJson(problem.knownFront)},
                     {"heldOutRows", qint64{problem.heldOutRows}},
                     {"notices", toJson(problem.notices)},
                     {"files", files},
                     {"design", designJson(problem.design)}};
  if (problem.features) {
    object["groups"] = toJson(problem.groupNames);
    object["groupSizes"] = packRecords(problem.groupSizes, visitItself);
    object["smoothingWidth"] = problem.smoothing.width;
    object["smoothingOffsets"] = toJson(Matrix(problem.smoothing.offsets));
    object["encoding"] = toJson(problem.features->encoding);
    object["factor"] = toJson(Matrix(problem.features->scaling.factor));
    object["offset"] = toJson(Matrix(problem.features->scaling.offset));
  }
  return object;
}

/// Before version 3 the groups were the objectives.
void readGroups(const JsonField& field, TradeOff tradeOff, ProblemInfo& problem) {
  problem.groupNames = problem.objectiveNames;
  problem.groupSizes = problem.termCounts;
  if (!field["groups"].exists()) return;
  problem.groupNames = field["groups"].texts();
  problem.groupSizes = unpackRecords(field["groupSizes"], Index{0}, visitItself);
  problem.tradeOff = tradeOff;
  problem.smoothing = {field["smoothingWidth"].number(), field["smoothingOffsets"].matrix().reshaped()};
  const Index groups = std::ssize(problem.groupNames);
  field["groups"].require(groups >= 2 && groups == std::ssize(problem.groupSizes) &&
                              (tradeOff == TradeOff::Groups ? groups == problem.objectiveCount()
                                                            : problem.objectiveCount() == 2 &&
                                                                  problem.smoothing.offsets.size() ==
                                                                      (tradeOff == TradeOff::Odds ? 2 : 1) * groups),
                          "those of the trade-off");
}

ProblemInfo problemFrom(const JsonField& field, TradeOff tradeOff) {
  ProblemInfo problem{.dimension = field["dimension"].integer(),
                      .objectiveNames = field["objectives"].texts(),
                      .heldOutRows = field["heldOutRows"].integer(),
                      .notices = field["notices"].texts()};
  field["objectives"].require(problem.objectiveCount() >= 2 && problem.objectiveCount() <= kMaxObjectives,
                              "a list of two names or more");
  problem.knownFront = valuesFrom(field["knownFront"], problem.objectiveCount());
  for (const JsonField& count : field["termCounts"].items()) problem.termCounts.push_back(count.integer());
  field["termCounts"].require(problem.dimension == 0 || std::ssize(problem.termCounts) == problem.objectiveCount(),
                              "as many as the objectives");
  for (const JsonField& file : field["files"].items())
    problem.files.push_back({file["path"].text(), file["xxh3"].text()});
  if (field["design"].exists()) problem.design = designFrom(field["design"], problem);
  if (field["encoding"].exists()) {
    const FeatureMap map{field["encoding"].encoding(),
                         {field["factor"].matrix().reshaped(), field["offset"].matrix().reshaped()}};
    const Index n = problem.dimension - 1;
    field["encoding"].require(
        map.encoding.featureCount == n && map.scaling.factor.size() == n && map.scaling.offset.size() == n,
        "as wide as the points");
    problem.features = std::make_shared<FeatureMap>(map);
    readGroups(field, tradeOff, problem);
  }
  return problem;
}

}  // namespace

QJsonObject toJson(const RunResult& result, const Execution& execution) {
  QJsonArray methods;
  for (const MethodResult& method : result.methods) methods.append(methodJson(method, result.problem, execution));
  return {{"spec", toJson(result.spec)},
          {"problem", problemJson(result.problem)},
          {"methods", methods},
          {"pooled", result.pooled ? methodJson(*result.pooled, result.problem, execution) : QJsonValue()}};
}

RunResult resultFrom(const JsonField& field, const Execution& execution) {
  RunResult result{field["spec"].spec()};
  result.problem = problemFrom(field["problem"], result.spec.problem.tradeOff);
  result.problem.isBalanced = result.spec.problem.data.balancesClasses && !result.problem.isRegression();
  for (const JsonField& method : field["methods"].items()) {
    execution.throwIfStopped();
    result.methods.push_back(methodFrom(method, result.problem));
  }
  field["methods"].require(
      result.isImported() ? result.methods.size() == 1 : result.methods.size() == result.spec.methods.size(),
      "those of the spec");
  if (field["pooled"].exists()) {
    result.pooled = methodFrom(field["pooled"], result.problem);
    field["pooled"].require(result.pooled->front.size() == 1, "one point");
  }
  return result;
}

}  // namespace smop
