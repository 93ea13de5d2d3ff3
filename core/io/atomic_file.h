#pragma once

#include <QSaveFile>
#include <string>
#include <string_view>

namespace smop {

/// A file that appears whole on commit, or not at all: until then an older one of its name stays as it was.
/// Failures throw InputError with the path and the cause.
class AtomicFile {
 public:
  explicit AtomicFile(const std::string& path);
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;
  QSaveFile file_;
};

void writeFile(const std::string& path, std::string_view bytes);

/// Creates the folder if need be, and checks that files can be written there.
void prepareFolder(const std::string& path);

}  // namespace smop
