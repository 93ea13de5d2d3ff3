// read_time FILE: prints the seconds from a file's name to its parsed rows.
#include <iostream>

#include "core/base/stopwatch.h"
#include "core/table/data_file.h"

int main(int argc, char** argv) try {
  const smop::Stopwatch stopwatch;
  const smop::DataFile file = smop::readDataFile(argc > 1 ? argv[1] : "", {}, {smop::Execution(0)});
  std::cout << stopwatch.seconds() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
