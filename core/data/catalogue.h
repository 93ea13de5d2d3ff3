#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/import_options.h"

namespace smop {

/// One of the paper's data sets.
struct CatalogueEntry {
  std::string name;
  std::string description;  ///< Its source, and which settings are our choice.
  Strings localNames;       ///< File names that a local copy may have.
  std::string remotePath;   ///< Within the LIBSVM collection.
  std::string group;
  std::string positive;
  std::string negative;
};

const std::vector<CatalogueEntry>& catalogue();
const CatalogueEntry& catalogueEntry(const std::string& name);

/// In SMOP_DATA_DIR, in the user's cache, or among Debian's examples.
std::optional<std::string> findLocalCopy(const CatalogueEntry& entry);

/// Fills in the entry's file and whichever of its settings the options leave open.
ImportOptions withCatalogueSettings(const CatalogueEntry& entry, ImportOptions options);

/// SMOP_DOWNLOAD_URL names a mirror of the collection.
std::string downloadUrl(const CatalogueEntry& entry);

/// Downloads into the user's cache, whole or not at all, and returns the path. It blocks, so call it on a worker.
std::string download(const CatalogueEntry& entry, const Monitor& monitor);

}  // namespace smop
