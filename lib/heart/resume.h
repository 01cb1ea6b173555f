#pragma once

#include "heart/case.h"
#include "parallel/state_archive.h"

namespace heart_em {

/// Notes in a checkpoint which case it belongs to.
void describe_case(const Case &settings, const std::string &geometry_digest, Snapshot &snapshot);

/// Refuses, by its name, a change since the checkpoint that would make its state meaningless or that could
/// have no effect. Returns the other changes as lines to print.
std::vector<std::string> changes_since(const Snapshot &snapshot, const Case &settings,
                                       const std::string &geometry_digest);

} // namespace heart_em
