#pragma once

#include "heart/case.h"
#include "heart/geometry_digest.h"

namespace heart_em {

/// Notes in a checkpoint which case it belongs to.
void describe_case(const Case &settings, const GeometryDigest &geometry, Snapshot &snapshot);

struct Changes {
  std::vector<std::string> lines; ///< To print.
  bool alter_results = false;     ///< Unlike a title, a path or the length of the run.
};

/// Refuses, by its name, a change since the checkpoint that would make its state meaningless or that could
/// have no effect. Returns the other changes.
Changes changes_since(const Snapshot &snapshot, const Case &settings, const GeometryDigest &geometry);

} // namespace heart_em
