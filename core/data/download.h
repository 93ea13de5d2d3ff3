#pragma once

#include <chrono>

#include "core/data/catalogue.h"

namespace smop {

/// SMOP_DOWNLOAD_URL names a mirror of the collection.
std::string downloadUrl(const CatalogueFile& file);

/// Downloads into the user's cache those of the entry's files that have no local copy, or a wrong one in the cache.
/// Each is kept whole or not at all. Returns the first one's path. It blocks, so call it on a worker.
std::string download(const CatalogueEntry& entry, const Monitor& monitor,
                     std::chrono::milliseconds patience = std::chrono::seconds(30));

}  // namespace smop
