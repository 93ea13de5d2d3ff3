#pragma once

#include <QTemporaryDir>
#include <QTest>
#include <functional>

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/run/runner.h"
#include "core/run/settings.h"
#include "tests/support/test_registry.h"

namespace smop::test {

class Folder {
 public:
  std::string path(const std::string& name = {}) const { return folder_.path().toStdString() + "/" + name; }
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  QTemporaryDir folder_;
};

std::string contentsOf(const std::string& path);
std::string samplePath(const std::string& name);

/// From words such as "problem=SP1 points=200".
RunSpec specOf(Task task, const std::string& words);
RunSpec statedSpec(Task task, const std::string& text, const std::string& words);
/// DMOP's front of a problem in the problem language.
Front frontOf(const std::string& text, const std::string& words);
RunResult resultOf(const RunSpec& spec, int threads = 1);

Matrix randomMatrix(Random& random, Index rows, Index columns);

/// Random labelled rows in groups, with the given share of the entries set.
Dataset randomDataset(Random& random, const Sizes& groups, Index features, double density);

/// The message of the InputError that `act` throws.
std::string refusalOf(const std::function<void()>& act);

}  // namespace smop::test

#define VERIFY_NEAR(actual, expected, tolerance)                                                    \
  do {                                                                                              \
    const double got = (actual);                                                                    \
    const double wanted = (expected);                                                               \
    QVERIFY2(std::abs(got - wanted) <= (tolerance),                                                 \
             (#actual " is " + smop::exactText(got) + ", not " + smop::exactText(wanted)).c_str()); \
  } while (false)

#define VERIFY_CONTAINS(text, part)                                                              \
  do {                                                                                           \
    const std::string searchedText = std::string().append(text);                                 \
    QVERIFY2(searchedText.find(part) != std::string::npos, searchedText.substr(0, 600).c_str()); \
  } while (false)

#define VERIFY_REFUSED(statement, part) VERIFY_CONTAINS(smop::test::refusalOf([&] { statement; }), part)
