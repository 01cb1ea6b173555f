#pragma once

#include "imaging/label_image.h"
#include "proposal/proposal.h"

// What a mesh is, in words and in a picture. `file` is in metres. The proposal need not be complete: without
// its anatomy, both show the labels alone.
namespace heart_em {

/// Sizes, unit, labels, cavities, walls and cell quality, as lines to print.
std::string describe(const MeshFile &file, const Proposal &proposal);

/// Sizes and labels of what holds no volume mesh yet.
std::string describe(const SurfaceFile &surface);
std::string describe(const LabelImage &image);

/// The border of each label of an image, in coarse voxels.
SurfaceFile outline_of(const LabelImage &image);

/// The bytes of a PNG file. Its rows show those of these that are given: the `source` that the mesh was made
/// from, the cell labels, and the surfaces and landmarks.
std::string portrait(const MeshFile &file, const Proposal &proposal, const SurfaceFile &source = {});

/// The region or surface that has this label; empty if none has.
std::string meaning_of(int label, const std::map<std::string, std::vector<int>> &meanings);

} // namespace heart_em
