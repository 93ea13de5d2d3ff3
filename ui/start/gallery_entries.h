#pragma once

#include <QString>

#include "ui/models/spec_model.h"

namespace smop {

struct GalleryEntry {
  QString heading;
  QString title;
  QString line;
  QString picture;  ///< As pictureOf takes it.
  ProblemSpec problem;
  Approach approach = Approach::Answer;
  bool opensEditor = false;
};

/// The user's own problems and then the built-in ones, each as it was last set up. Those of a heading stand together.
std::vector<GalleryEntry> galleryEntries(const SpecModel& model);

}  // namespace smop
