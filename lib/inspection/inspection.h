#pragma once

#include "proposal/proposal.h"

// What a mesh is, in words and in a picture. `file` is in metres. The proposal need not be complete: without
// its anatomy, both show the labels alone.
namespace heart_em {

/// Sizes, unit, labels, cavities, walls and cell quality, as lines to print.
std::string describe(const MeshFile &file, const Proposal &proposal);

/// The bytes of a PNG file, with the cell labels above and the surfaces and landmarks below.
std::string portrait(const MeshFile &file, const Proposal &proposal);

/// The region or surface that has this label; empty if none has.
std::string meaning_of(int label, const std::map<std::string, std::vector<int>> &meanings);

} // namespace heart_em
