#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/import_options.h"
#include "core/table/data_file.h"

namespace smop {

struct CatalogueFile {
  Strings localNames;      ///< File names that a local copy may have.
  std::string remotePath;  ///< Within the LIBSVM collection.
  Index rows = 0;
  Index features = 0;

  std::string remoteName() const { return remotePath.substr(remotePath.rfind('/') + 1); }
  /// A clause about its size; empty if that is as known.
  std::string differenceFrom(const DataFile& copy) const;
};

/// One of the paper's data sets.
struct CatalogueEntry {
  std::string name;
  std::string description;           ///< Its source, and which settings are our choice.
  std::vector<CatalogueFile> files;  ///< Their rows together.
  std::string group;
  std::string positive;
  std::string negative;
  std::string summary = {};  ///< One line, for the gallery.
};

const std::vector<CatalogueEntry>& catalogue();
const CatalogueEntry& catalogueEntry(const std::string& name);

std::string cacheFolder();
bool isInCache(const std::string& path);

/// In SMOP_DATA_DIR, in the user's cache, or among Debian's examples.
std::optional<std::string> findLocalCopy(const CatalogueFile& file);
/// Of its first file.
std::optional<std::string> findLocalCopy(const CatalogueEntry& entry);

/// Fills in the entry's file and whichever of its settings the options leave open.
ImportOptions withCatalogueSettings(const CatalogueEntry& entry, ImportOptions options);

/// From the options' path, with the entry's further files. A copy in the cache is refused if its size is wrong, and any
/// other gets a notice.
DataFile readCatalogueData(const CatalogueEntry& entry, const ImportOptions& options, const Monitor& monitor);

}  // namespace smop
