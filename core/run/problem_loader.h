#pragma once

#include <memory>
#include <mutex>

#include "core/run/run_result.h"
#include "core/table/data_file.h"

namespace smop {

/// Keeps the last data set, so that running again does not read its file again. Safe to share between threads.
class DatasetCache {
 public:
  std::shared_ptr<const Dataset> get(const RunSpec& spec, const Monitor& monitor);

 private:
  struct Key {
    ImportOptions options;
    std::uint64_t splitSeed = 0;
    std::vector<std::int64_t> sizesAndTimes;
    bool operator==(const Key&) const = default;
  };

  std::mutex mutex_;
  Key key_;
  std::shared_ptr<const Dataset> data_;
};

/// The import options with a catalogue entry's or the synthetic data set's defaults filled in.
ImportOptions resolvedImport(const ProblemSpec& problem);
DataFile readProblemFile(const ProblemSpec& problem, const Monitor& monitor);

ProblemInfo describeDataset(const Dataset& data, TradeOff tradeOff = TradeOff::Groups);

struct Problem {
  std::unique_ptr<Objectives> objectives;
  ProblemInfo info;
  TargetUnits units = {};
  Vector pooledShares = {};  ///< Of a data set: the loss over all rows is the sum of the objectives times these.
};

/// The objectives that `info` describes.
Problem dataProblem(const Dataset& data, ProblemInfo info, const RunSpec& spec, const Execution& execution);

/// `stated` spares it compiling the problem's text again.
Problem loadProblem(const RunSpec& spec, DatasetCache& cache, const Monitor& monitor,
                    std::shared_ptr<const formula::StatedProblem> stated = nullptr);

}  // namespace smop
