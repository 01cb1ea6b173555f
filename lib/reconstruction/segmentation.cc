#include "reconstruction/segmentation.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "imaging/blobs.h"
#include "reconstruction/enclosed_solid.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

constexpr std::size_t most_labels = 40;
constexpr double wall_room = 16; // In an adult's millimetres.

/// The part of each label that is not ignored.
std::map<int, int> number_parts(Segmentation &heart, const std::set<int> &labels,
                                const GivenMeanings &given) {
  for (const auto &[label, meaning] : given.of_labels)
    if (!labels.contains(label))
      throw input_error(fmt::format("--label {}={} names a label that is not in the file. It has {}.", label,
                                    meaning.word(), fmt::join(labels, ", ")));
  std::map<int, int> numbers;
  heart.parts = {{.meaning = LabelMeaning{}}};
  for (const int label : labels)
    if (const auto meaning = given.of(label); meaning != LabelMeaning{}) {
      numbers[label] = int(heart.parts.size());
      heart.parts.push_back({label, meaning, meaning.has_value()});
    }
  if (numbers.empty())
    throw input_error(
        "No label is left: all is background or dropped. Give the file that holds the heart's labels.");
  if (numbers.size() > most_labels)
    throw input_error(
        fmt::format("There are {} labels, too many for a heart. If this is a segmentation and no scan, name "
                    "the heart's labels, as in --label 5=LV, and add --label others=drop.",
                    numbers.size()));
  return numbers;
}

/// The box and the volume of all but far specks.
std::pair<Bounds, double> bulk_of(const Voxels<std::uint8_t> &voxels) {
  const std::vector<Blob> blobs = find_blobs(voxels);
  Bounds box;
  double volume = 0;
  for (const Blob &blob : blobs)
    if (100 * blob.size() >= blobs[0].size()) {
      volume += double(blob.size()) * voxels.grid.voxel_volume();
      for (const Index voxel : blob)
        box.add(voxels.grid.position(voxel));
    }
  if (blobs.empty())
    throw input_error(
        "The labels enclose no volume. Give whole blood pools, or the whole boundary of the walls.");
  if (const double extent = box.longest_edge(); extent < 2e-3 || extent > 1)
    throw input_error(fmt::format("The labels are {:.3g} m across; expected 0.002 to 1 m. Give the unit of "
                                  "the file's coordinates, as in --unit mm.",
                                  extent));
  return {box, volume};
}

void remove_specks(Segmentation &heart) {
  const VoxelGrid &grid = heart.voxels.grid;
  const double least_voxels = std::pow(4 * heart.mm, 3) / grid.voxel_volume();
  double volume = 0;
  for (int part = 1; part < std::ssize(heart.parts); ++part) {
    const auto blobs = find_blobs(mask_where(grid, [&](Index voxel) { return heart.voxels[voxel] == part; }));
    const bool is_all_specks = blobs.empty() || double(blobs[0].size()) < least_voxels;
    if (is_all_specks)
      heart.parts[part] = {heart.parts[part].label, LabelMeaning{}};
    for (const Blob &blob : blobs)
      if (is_all_specks || 100 * blob.size() < blobs[0].size()) {
        volume += double(blob.size()) * grid.voxel_volume();
        for (const Index voxel : blob)
          heart.voxels[voxel] = 0;
      }
  }
  if (volume > 0)
    heart.notes.push_back(fmt::format("Left out specks of {:.2g} mL in all.", volume / units::mL));
}

} // namespace

VoxelMask Segmentation::mask_of(const PartFilter &is_chosen) const {
  std::vector<std::uint8_t> chosen(parts.size());
  for (int part = 1; part < std::ssize(parts); ++part)
    chosen[part] = is_chosen(part);
  Bounds box;
  voxels.grid.for_each([&](Index voxel, const Vec3 &x) {
    if (chosen[voxels[voxel]])
      box.add(x);
  });
  if (box.is_empty())
    box.add(voxels.grid.origin);
  // Points beyond the grid take the voxels of its border, which an artery that was cut off there may fill.
  return tabulate<std::uint8_t>(
      VoxelGrid::around(box, wall_room * mm, voxels.grid.spacing), [&](Index, const Vec3 &x) {
        const VoxelPlace at = voxels.grid.place_at(x);
        return chosen[voxels[voxels.grid.number(at)]] && !voxels.grid.is_on_border(at);
      });
}

std::string Segmentation::describe(int part) const {
  Blob all;
  for (Index voxel = 0; voxel < voxels.grid.size(); ++voxel)
    if (voxels[voxel] == part)
      all.push_back(voxel);
  const auto &label = parts[part].label;
  return fmt::format("{} at {}", label ? fmt::format("label {}", *label) : "the hollow",
                     in_mm(centre_of(all, voxels.grid)));
}

Segmentation segment(const LabelSource &source, const GivenMeanings &given) {
  constexpr double small_adult = 200 * units::mL, large_adult = 2000 * units::mL;
  Segmentation heart;
  const std::map<int, int> numbers = number_parts(heart, source.labels, given);
  const auto paint = [&](const VoxelGrid &grid) {
    return source.paint(grid, [&](int label) { return numbers.contains(label) ? numbers.at(label) : 0; });
  };
  if (!(source.box.longest_edge() > 0))
    throw input_error("The labels have no extent. Give the file that holds the heart.");
  const double rough = source.box.longest_edge() / 120;
  const auto [box, volume] = bulk_of(paint(VoxelGrid::around(source.box, 0, rough)));
  heart.mm = units::mm * std::clamp(1.0, std::cbrt(volume / large_adult), std::cbrt(volume / small_adult));
  const double spacing = std::max(heart.mm, std::cbrt(2 * box.volume() / most_voxels));
  heart.blur = std::max(spacing, 0.4 * source.longest_step);
  heart.voxels = paint(VoxelGrid::around(box, 2 * rough, spacing));
  remove_specks(heart);
  return heart;
}

} // namespace heart_em
