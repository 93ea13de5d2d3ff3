#include <algorithm>

#include "core/data/synthetic.h"
#include "core/formula/gallery.h"
#include "core/formula/source.h"
#include "core/formula/test_problems.h"
#include "core/run/option_builder.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member path
#define FIELD(member) [](auto& spec) -> auto& { return spec.member; }

namespace smop {
namespace {

constexpr Range kPositive{0, kInfinity, true};
constexpr Range kNonNegative{0, kInfinity};
constexpr Range kOpenUnit{0, 1, true};

bool always(const RunSpec& /*spec*/) { return true; }
bool hasFile(const RunSpec& spec) {
  return !spec.problem.data.path.empty() || !spec.problem.dataset.empty() ||
         (spec.problem.isTyped() && spec.problem.quotesFiles());
}
bool hasData(const RunSpec& spec) { return spec.problem.isData(); }
bool buildsFront(const RunSpec& spec) { return spec.task == Task::Front; }
bool usesMethod(const RunSpec& spec, Method method) { return std::ranges::count(spec.methods, method) > 0; }
bool usesSamples(const RunSpec& spec) {
  return std::ranges::any_of(spec.methods, [](Method method) { return method->sizesSamples; });
}
bool usesTrustRegion(const RunSpec& spec) {
  return std::ranges::any_of(spec.methods, [](Method method) { return method->usesTrustRegion; });
}
bool descendsToFront(const RunSpec& spec) {
  return buildsFront(spec) &&
         std::ranges::any_of(spec.methods, [](Method method) { return suits(method, Task::Solve); });
}
bool usesCurvature(const RunSpec& spec) {
  return usesTrustRegion(spec) && spec.solver.trustRegion.order == ModelOrder::Second;
}

void readProblem(const Option& self, RunSpec& spec, const std::string& text) {
  Strings names = testProblemNames();
  names.insert(names.end(), galleryNames().begin(), galleryNames().end());
  names.emplace_back(kSyntheticName);
  const auto found = std::ranges::find(names, lowerCase(text), lowerCase);
  if (found == names.end() && !text.empty()) self.refuse(text, "one of " + join(names, ", "));
  spec.problem.builtIn = text.empty() ? "" : *found;
}

void readBox(const Option& self, RunSpec& spec, const std::string& text) {
  spec.problem.box.reset();
  if (text.empty()) return;
  const Strings ends = split(text, ',');
  const Box box{parseNumber(ends.front()).value_or(kUndefined), parseNumber(ends.back()).value_or(kUndefined)};
  if (ends.size() != 2 || !(box.low < box.high && box.high - box.low < 1e15))
    self.refuse(text, "two numbers LOW,HIGH with LOW below HIGH");
  spec.problem.box = box;
}

void readNoise(const Option& self, RunSpec& spec, const std::string& text) {
  spec.problem.noiseWidth = parseNumber(trimmed(text));
  if (!text.empty() && spec.problem.noiseWidth.value_or(-1) < 0) self.refuse(text, "a number of 0 or more");
}

void readSamples(const Option& self, RunSpec& spec, const std::string& text) {
  Option count = self;
  count.kind = Option::Kind::Integer;
  count.range = {1, formula::limits::kDraws};
  spec.problem.samples = text.empty() ? std::nullopt : std::optional(static_cast<Index>(count.readNumber(text)));
}

std::string keysOf(const std::vector<Method>& methods, const char* separator) {
  Strings keys;
  for (const Method method : methods) keys.emplace_back(method->key);
  return join(keys, separator);
}

void readMethods(const Option& self, RunSpec& spec, const std::string& text) {
  spec.methods.clear();
  for (const std::string& key : split(lowerCase(text), ',')) {
    const std::optional<Method> found = Method::find(key);
    if (!found) self.refuse(text, "one or more of " + keysOf(Method::all(), ", "));
    if (!usesMethod(spec, *found)) spec.methods.push_back(*found);
  }
}

void addProblemOptions(OptionBuilder& add) {
  add.section = Section::Problem;
  add.applies = always;
  add.custom(
      "problem", "Problem", "NAME",
      "A built-in problem: SP1, SK1, FF1, T2, JOS1, FON, POL, MHHM2, ZDT1 to ZDT4, ZDT6, DTLZ1 to DTLZ7, Kursawe, "
      "Viennet, BNH, SRN, TNK, CONSTR, OSY, beam, two-bar-truss, welded-beam, gear-train, spring, robust-truss, "
      "newsvendor, cantilever, portfolio, calibration, or the data set synthetic.",
      FIELD(problem.builtIn), readProblem);
  add.applies = [](const RunSpec& spec) { return spec.problem.text.empty() || spec.problem.quotesFiles(); };
  add.text("problem-file", "Problem file", FIELD(problem.file), "FILE",
           "A problem in the problem language. The files that it names are looked for beside it.");
  add.applies = always;
  add.text("problem-text", "Problem text", FIELD(problem.text), "TEXT",
           "The lines of a problem file, in place of the file.");
  add.list("variable", "Variable", FIELD(problem.variables), "NAME=LOW,HIGH",
           "A variable with its bounds, or a vector such as x[1..5]=0,inf. May be repeated.");
  add.list("objective", "Objective", FIELD(problem.formulas), "EXPR",
           "A formula to minimise, in x1..xn or the declared variables; or maximise NAME = EXPR. Repeat it for each "
           "objective.");
  add.list("constraint", "Constraint", FIELD(problem.constraints), "A<=B",
           "Two formulas compared by <=, >= or ==, with NAME: before them if you like. May be repeated.");
  add.text("dataset", "Data set", FIELD(problem.dataset), "NAME",
           "One of the paper's data sets with its settings; smop fetch lists them.");
  add.text("data", "Data file", FIELD(problem.data.path), "FILE",
           "A LIBSVM file, a delimited table, an ARFF file or an xlsx workbook; gz, bz2 and xz open directly.");

  add.section = Section::Model;
  add.applies = [](const RunSpec& spec) {
    const std::string& name = spec.problem.builtIn;
    return isTestProblem(name) && testProblem(name, 1).dimension != testProblem(name, 2).dimension;
  };
  add.number("dimension", "Variables n", FIELD(problem.dimension), {1, formula::limits::kVariables},
             "The number of variables of JOS1 and FON.");
  add.applies = [](const RunSpec& spec) { return !hasData(spec) && !isInGallery(spec.problem.builtIn); };
  add.custom(
      "box", "Start box", "LOW,HIGH",
      "Where random starts are drawn for variables without bounds; not a constraint. By default a test problem's own, "
      "or -2,2.",
      [](const RunSpec& spec) {
        return spec.problem.box ? exactText(spec.problem.box->low) + "," + exactText(spec.problem.box->high) : "";
      },
      readBox);
  add.applies = [](const RunSpec& spec) { return !hasData(spec); };
  add.custom(
      "noise", "Noise width", "WIDTH",
      "x is shifted by uniform noise on an interval this long. By default 0.1 for the test problems from SP1 to MHHM2, "
      "and otherwise 0.",
      [](const RunSpec& spec) { return spec.problem.noiseWidth ? exactText(*spec.problem.noiseWidth) : ""; },
      readNoise);
  add.custom(
      "samples", "Samples N", "N",
      "How many draws of the noise and of the random parameters there are. By default 500; for a problem that names a "
      "statistic, as many as its tails need.",
      [](const RunSpec& spec) { return spec.problem.samples ? std::to_string(*spec.problem.samples) : ""; },
      readSamples);
  add.choice(
      "draws", "Draws", FIELD(problem.draws), "auto|random|sobol",
      "Independent draws, or Sobol's points, which cover the distributions more evenly. Automatic is Sobol's for "
      "a problem that names a statistic.");
  add.applies = [](const RunSpec& spec) { return hasData(spec) && spec.problem.data.loss == Loss::Logistic; };
  add.choice(
      "trade-off", "Trade-off", FIELD(problem.tradeOff), "groups|parity|opportunity|odds",
      "The groups' losses against each other, as in the paper; or the loss over all rows against the gap in selection "
      "rates, in true positive rates, or in those and false positive rates.");
  add.applies = hasData;
  add.number("lambda", "Ridge λ", FIELD(problem.ridge), kNonNegative,
             "Each loss has (λ/2)‖x‖² added, without the intercept.");
  add.choice("storage", "Storage", FIELD(problem.storage), "auto|dense|sparse",
             "How rows are held. Automatic is sparse when under a third of the entries are set.");
}

void addDataOptions(OptionBuilder& add) {
  add.section = Section::Data;
  add.applies = hasData;
  add.text("group", "Groups", FIELD(problem.data.group), "RULE",
           "COLUMN (its most frequent value against the rest), COLUMN:each, COLUMN=A,B or !=, a comparison such as "
           "COLUMN>NUMBER, or bands such as COLUMN:25,45. Join rules with &, or repeat the flag, for their "
           "combinations. A COLUMN is a "
           "name or a number from 1; in LIBSVM, a feature's index.");
  add.table.back().set = [](RunSpec& spec, const Strings& rules) { spec.problem.data.group = join(rules, " & "); };
  add.text("label", "Label", FIELD(problem.data.label), "COLUMN",
           "What to predict. By default LIBSVM's own label, or a table's last column.");
  add.choice("loss", "Loss", FIELD(problem.data.loss), "logistic|squared",
             "Logistic for a label with two classes; squared, ½(prediction - label)², for a quantity.");
  add.applies = [](const RunSpec& spec) { return hasData(spec) && spec.problem.data.loss == Loss::Logistic; };
  add.text("positive", "Positive class", FIELD(problem.data.positive), "VALUE",
           "A value, several with commas, a range such as 1..4, or a comparison such as >=2. By default the larger "
           "number, or the rarer text.");
  add.text("negative", "Negative class", FIELD(problem.data.negative), "VALUE",
           "Likewise; by default every other value. With both classes named, other rows are dropped.");
  add.toggle(
      "balance", "Balance the classes", FIELD(problem.data.balancesClasses),
      "Give both classes the same weight in the loss, and pick by balanced accuracy. It helps when one is rare.");
  add.applies = hasData;
  add.text("where", "Rows to use", FIELD(problem.data.where), "RULE",
           "Use only the rows with COLUMN=A,B or !=, or with a comparison such as COLUMN>NUMBER. Join rules with &, or "
           "repeat the flag, for the rows that meet them all.");
  add.table.back().set = [](RunSpec& spec, const Strings& rules) { spec.problem.data.where = join(rules, " & "); };
  add.list("keep", "Features to use", FIELD(problem.data.keep), "COLUMN",
           "Use only such columns as features; others can still form the groups. May be repeated.");
  add.list("drop", "Left out", FIELD(problem.data.drop), "COLUMN",
           "A column not to use as a feature; it can still form the groups. May be repeated.");
  add.text("weights", "Row weights", FIELD(problem.data.weights), "COLUMN",
           "A column with each row's weight in the loss, the rates and the intervals. A whole weight equals a repeated "
           "row.");
  add.list("numeric", "Read as numbers", FIELD(problem.data.numeric), "COLUMN",
           "Use a column as numbers; other cells count as missing. May be repeated.");
  add.list("categorical", "Read as categories", FIELD(problem.data.categorical), "COLUMN",
           "One-hot encode a column, with NA as a value like any other. May be repeated.");
  add.choice("scale", "Scaling", FIELD(problem.data.scale), "auto|minmax|standard|maxabs|none",
             "minmax maps each feature to [-1, 1]. Automatic is minmax, or maxabs for wide sparse data.");
  add.choice("missing", "Missing values", FIELD(problem.data.missing), "fill|drop|refuse",
             "Fill with the training median or a category of its own, drop the row, or refuse the file.");
  add.applies = [](const RunSpec& spec) { return hasData(spec) || spec.problem.quotesFiles(); };
  add.number("hold-out", "Held-out share", FIELD(problem.data.holdOut), {0, 0.9},
             "The share of rows kept from the methods, to check their results on. A data set's are stratified by group "
             "and class.");
  add.applies = hasData;
  add.text("test", "Test file", FIELD(problem.data.testPath), "FILE",
           "A second file of held-out rows with the same columns.");

  add.section = Section::Reading;
  add.applies = hasFile;
  add.choice("format", "Format", FIELD(problem.data.read.format), "auto|libsvm|table", "What a text file holds.");
  add.choice("separator", "Separator", FIELD(problem.data.read.separator), "auto|comma|semicolon|tab|spaces|bar",
             "What stands between cells.");
  add.choice("decimal", "Decimal mark", FIELD(problem.data.read.decimal), "auto|point|comma",
             "The other mark is read as a thousands separator.");
  add.choice("header", "Header", FIELD(problem.data.read.header), "auto|yes|no", "Whether a row names the columns.");
  add.number("skip-lines", "Skip lines", FIELD(problem.data.read.skipLines), {0, 1e6},
             "Lines to ignore at the top. A short title is found without this.");
  add.text("encoding", "Encoding", FIELD(problem.data.read.encoding), "NAME",
           "Any name that iconv knows. UTF-8, UTF-16 and Windows-1252 are detected.");
  add.list("missing-code", "Codes for missing", FIELD(problem.data.read.missingCodes), "CODE",
           "A value that stands for a missing one, such as -99 or unknown: in all columns, or as COLUMN=CODE in one. "
           "May be repeated.");
  add.text("sheet", "Sheet", FIELD(problem.data.read.sheet), "NAME",
           "A workbook's sheet, by name or number. By default the largest.");
}

void addRunOptions(OptionBuilder& add) {
  add.section = Section::Run;
  add.applies = always;
  add.choice("preset", "Preset", FIELD(preset), "paper|refined",
             "paper is the published method exactly. refined uses second-order models and gives dense, even fronts.");
  add.custom(
      "method", "Methods", "LIST",
      ("Any of " + keysOf(Method::all(), ", ") +
       ", with commas. By default smop-s,dmop for front, and for solve all that make single runs.")
          .c_str(),
      [](const RunSpec& spec) { return keysOf(spec.methods, ","); }, readMethods);
  add.number("seed", "Seed", FIELD(seed), {0, 4294967295.0}, "The same seed gives the same numbers.");
  add.applies = buildsFront;
  add.number("points", "Points", FIELD(front.points), {2, 100'000}, "Stop once the front has this many points.");

  add.section = Section::Limits;
  add.number("max-rounds", "Most rounds", FIELD(front.maxRounds), {1, 10'000}, "Stop a front after this many rounds.");
  add.applies = [](const RunSpec& spec) { return !buildsFront(spec); };
  add.number("max-iterations", "Most iterations", FIELD(single.maxIterations), {1, 200'000},
             "Stop a single run after this many iterations.");
  add.number(
      "tolerance", "Tolerance on ω", FIELD(single.tolerance), kNonNegative,
      "Stop a single run once ω on all terms is at most this; for a quantity, this times its standard deviation.");
  add.number("start", "Start x₀", FIELD(single.start), {}, "Every coordinate of a single run's first point.");
  add.applies = always;
  add.number("max-fev", "Most FEV", FIELD(budget.fev), {0, 9e15},
             "Stop a method at this many term evaluations; 0 for no limit. As published, it first ends the iteration "
             "or round.");
  add.number("max-seconds", "Most seconds", FIELD(budget.seconds), kNonNegative,
             "Stop a method at this solver time; 0 for no limit. As published, it first ends the iteration or round.");
}

void addTrustRegionOptions(OptionBuilder& add) {
  add.section = Section::TrustRegion;
  add.applies = usesTrustRegion;
  add.choice("model", "Model order", FIELD(solver.trustRegion.order), "first|second",
             "Second order adds sampled Hessians, and pays only with a tiny Θ.");
  add.number("eta", "η₁", FIELD(solver.trustRegion.eta), kOpenUnit,
             "A step is accepted when its real decrease is at least this share of the model's.");
  add.number("theta", "Θ", FIELD(solver.trustRegion.theta), kPositive,
             "SMOP and SMOP-S also need the sampled ω to exceed Θ times the radius.");
  add.number("gamma", "γ₁", FIELD(solver.trustRegion.gamma), kOpenUnit,
             "The radius is multiplied by this after a rejected step, and divided by it after an accepted one.");
  add.number("radius", "First radius δ₀", FIELD(solver.trustRegion.radius), kPositive,
             "The trust radius at the start of a run.");
  add.number("min-radius", "Least radius", FIELD(solver.trustRegion.minRadius), kPositive,
             "The radius never shrinks below this.");
  add.number("max-radius", "Largest radius", FIELD(solver.trustRegion.maxRadius), kPositive,
             "The radius never grows above this.");
  add.applies = usesCurvature;
  add.choice("curvature", "Curvature", FIELD(solver.trustRegion.curvature), "auto|dense|products",
             "Stored Hessians or Hessian-vector products. Automatic stores them up to 1,200 variables.");

  add.section = Section::Sampling;
  add.applies = usesSamples;
  add.number("min-sample", "Least share", FIELD(solver.sampling.minShare), {0, 1},
             "N_min is this share of an objective's terms, and at least 2.");
  add.number("alpha-base", "SMOP's α base", FIELD(solver.sampling.alphaBase), kOpenUnit,
             "SMOP's probability at iteration k is √(1 - base^k).");
  add.number("sample-parts", "SMOP-S parts", FIELD(solver.sampling.parts), {1, 1e6},
             "SMOP-S adds one such part of the terms each time δ⁴ halves.");
  add.applies = [](const RunSpec& spec) { return usesSamples(spec) && usesCurvature(spec); };
  add.number("omega-factor", "Factor on ω", FIELD(solver.sampling.omegaFactor), kPositive,
             "Second-order samples are sized by the smaller of δ and this times the sampled ω.");
  add.number("terms-per-variable", "Terms per variable", FIELD(solver.sampling.termsPerVariable), {0, 1e6},
             "Second-order samples have at least this many terms for each variable.");
}

void addSmgOptions(OptionBuilder& add) {
  add.section = Section::Smg;
  add.applies = [](const RunSpec& spec) { return usesMethod(spec, Method::named("smg")); };
  add.choice("smg-rule", "Step rule", FIELD(solver.smg.rule), "backtracking|schedule",
             "Backtracking on full values, as in the paper, or a step that halves on a schedule.");
  add.number("smg-batch", "First batch", FIELD(solver.smg.batch), {1, 1e9}, "Terms in the first batch.");
  add.number("smg-growth", "Batch growth", FIELD(solver.smg.batchGrowth), {1, 10},
             "The batch is multiplied by this each iteration.");
  add.number("smg-max-batch", "Largest batch share", FIELD(solver.smg.maxBatchShare), {1e-9, 1},
             "A batch has at most this share of the terms.");
  add.number("smg-first-trial", "First trial step", FIELD(solver.smg.firstTrial), kPositive,
             "Backtracking halves the step from here.");
  add.number("smg-decrease", "Sufficient decrease", FIELD(solver.smg.sufficientDecrease), kOpenUnit,
             "The share of the predicted decrease that backtracking demands of each objective.");
  add.number("smg-min-step", "Least step", FIELD(solver.smg.minStep), kPositive,
             "Backtracking makes no move below this step.");
  add.number("smg-step", "Scheduled step", FIELD(solver.smg.step), kPositive, "The schedule's first step.");
  add.number("smg-halving", "Halving period", FIELD(solver.smg.halvingPeriod), {1, 1e9},
             "The schedule halves its step after this many iterations.");
}

void addFrontOptions(OptionBuilder& add) {
  add.section = Section::Front;
  add.applies = [](const RunSpec& spec) { return buildsFront(spec) && usesMethod(spec, Method::named("nsga2")); };
  add.number("population", "Population", FIELD(front.population), {4, 10'000},
             "NSGA-II's individuals. Its front has no more points than that.");
  add.applies = descendsToFront;
  add.choice("procedure", "Procedure", FIELD(front.procedure), "paper|refined",
             "Algorithm 2 as published, or the one that finds the ends and fills the widest gaps.");
  add.number("starts", "Random starts", FIELD(front.starts), {1, 100'000},
             "Points drawn from the start box. The refined procedure needs none for a data set, and takes fewer with "
             "bounds or constraints on over 100 variables.");
  add.applies = [](const RunSpec& spec) { return descendsToFront(spec) && spec.front.procedure == Procedure::Paper; };
  add.number("neighbours", "Neighbours n_r", FIELD(front.neighbours), {0, 10'000},
             "Points added near each end of the largest gaps.");
  add.number("neighbourhood", "Neighbourhood", FIELD(front.neighbourhood), kPositive,
             "How far a neighbour may lie in each coordinate.");
  add.number("repeats", "Runs per point n_p", FIELD(front.repeats), {1, 100}, "Runs from every point in a round.");
  add.number("run-iterations", "Iterations n_q", FIELD(front.runIterations), {1, 10'000}, "Iterations of each run.");
  add.number("halve-radius-after", "Halve δ₀ after", FIELD(front.halveRadiusAfter), {0, 10'000},
             "Later rounds start their runs with half the radius.");
  add.applies = [](const RunSpec& spec) { return descendsToFront(spec) && spec.front.procedure == Procedure::Refined; };
  add.number("front-tolerance", "Tolerance on ω", FIELD(front.tolerance), kPositive,
             "A start with a larger ω is corrected by the solver. Ten times this with three objectives or more.");
  add.number("corrector-iterations", "Most corrections", FIELD(front.correctorIterations), {1, 10'000},
             "Iterations allowed for correcting one start.");
  add.applies = [](const RunSpec& spec) {
    return descendsToFront(spec) && spec.front.procedure == Procedure::Refined && !hasData(spec);
  };
  add.number("global-passes", "Global passes", FIELD(front.globalPasses), {0, 50},
             "The global search ends after this many passes in a row that find nothing, or more if it found much "
             "before; 0 for none. A convex problem needs none.");
}

}  // namespace

const std::vector<Option>& optionTable() {
  static const std::vector<Option> table = [] {
    OptionBuilder builder;
    for (const auto add :
         {addProblemOptions, addDataOptions, addRunOptions, addTrustRegionOptions, addSmgOptions, addFrontOptions})
      add(builder);
    return std::move(builder.table);
  }();
  return table;
}

}  // namespace smop

#undef FIELD
