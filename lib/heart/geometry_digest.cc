#include "heart/geometry_digest.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <fmt/format.h>
#include <random>

namespace heart_em {
namespace {

// Both lie above the rounding of a file in single precision.
constexpr double point_tolerance = 1e-7; // [m]
constexpr double direction_tolerance = 1e-4;

/// Appends a random combination of the values. A change of the values changes it by about their root mean
/// square change, which no symmetry can cancel.
void append_projection(std::size_t count, const std::function<Vec3(std::size_t)> &value,
                       std::vector<double> &projections) {
  std::mt19937 random(1); // The standard fixes its sequence, but not that of a distribution.
  Vec3 sum;
  for (std::size_t i = 0; i < count; ++i)
    sum += (2 * static_cast<double>(random()) / std::mt19937::max() - 1) * value(i);
  for (const double entry : sum.entries)
    projections.push_back(count > 0 ? entry / std::sqrt(count) : 0);
}

/// Projects the tensor d d, since a direction has no sign.
void append_directions(const std::vector<Mat3> &frames, int row, std::vector<double> &projections) {
  for (int k = 0; k < 3; ++k)
    append_projection(
        frames.size(), [&](std::size_t i) { return frames[i][row][k] * frames[i][row]; }, projections);
}

template <typename T>
void add(const std::vector<T> &values, boost::crc_32_type &checksum) {
  checksum.process_bytes(values.data(), values.size() * sizeof(T));
}

bool agree(const std::vector<double> &a, const std::vector<double> &b, double tolerance) {
  return std::ranges::equal(a, b, [&](double x, double y) { return std::abs(x - y) <= tolerance; });
}

} // namespace

GeometryDigest::GeometryDigest(const Geometry &geometry, const FibreSettings &fibres) {
  boost::crc_32_type cells, labels;
  for (const Anatomy *anatomy : {&geometry.coarse.anatomy, &geometry.fine}) {
    const Mesh &mesh = anatomy->mesh;
    add(mesh.cells.points, cells);
    add(anatomy->regions, labels);
    for (const auto &surface : anatomy->surfaces)
      add(surface.second, labels);
    append_projection(
        mesh.points.size(), [&](std::size_t i) { return mesh.points[i]; }, points_);
  }
  cells_ = fmt::format("{} and {} points, cells {:08x}", geometry.coarse.anatomy.mesh.n_points(),
                       geometry.fine.mesh.n_points(), cells.checksum());
  labels_ = fmt::format("{:08x}", labels.checksum());

  // Directions from rules follow from the rest, and where a rule is singular they follow the rounding.
  for (const std::vector<Mat3> *frames : {&geometry.coarse.frames, &geometry.microstructure.frames}) {
    if (!fibres.fibre_field.empty())
      append_directions(*frames, 0, fibres_);
    if (!fibres.sheet_field.empty())
      append_directions(*frames, 1, fibres_);
  }
}

void GeometryDigest::save(Snapshot &snapshot) const {
  snapshot.texts["geometry/cells"] = cells_;
  snapshot.texts["geometry/labels"] = labels_;
  snapshot.numbers["geometry/points"] = points_;
  snapshot.numbers["geometry/fibres"] = fibres_;
}

std::string GeometryDigest::difference_from(const Snapshot &snapshot) const {
  if (const std::string &cells = snapshot.text_of("geometry/cells"); cells != cells_)
    return fmt::format("it has {}, against {}", cells_, cells);
  if (!agree(points_, snapshot.numbers_of("geometry/points"), point_tolerance))
    return "its points have moved";
  if (labels_ != snapshot.text_of("geometry/labels"))
    return "its cells or faces have other labels";
  if (!agree(fibres_, snapshot.numbers_of("geometry/fibres"), direction_tolerance))
    return "it has other fibres or sheets";
  return {};
}

} // namespace heart_em
