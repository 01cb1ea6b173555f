#pragma once

#include "anatomy/anatomy.h"

#include <algorithm>
#include <optional>

// Measurements on an Anatomy that the derivation of its surfaces, landmarks and fibres share.
namespace heart_em {

/// Points or faces, in rising order.
using IndexSet = std::vector<Index>;

IndexSet united(const IndexSet &a, const IndexSet &b);
IndexSet without(const IndexSet &a, const IndexSet &b);
IndexSet points_of(const Connectivity &items, std::span<const Index> chosen);

/// The item of a list, which must not be empty, that scores highest.
Index best_of(std::span<const Index> items, const auto &score) {
  return std::ranges::max(items, {}, score);
}

/// The area times the normal of a face of any element, from its corners.
Vec3 face_area(const Mesh &mesh, Index face);
Vec3 face_centre(const Mesh &mesh, Index face);
/// The centre of the area of these faces.
Vec3 surface_centre(const Mesh &mesh, std::span<const Index> faces);
double surface_area(const Mesh &mesh, std::span<const Index> faces);
/// The volume of blood that the faces hold when each rim is closed. It is negative if they hold solid.
double cavity_volume(const Mesh &mesh, std::span<const Index> faces);

/// A position for a message.
std::string in_mm(const Vec3 &position);

inline constexpr std::array four_chambers{Region::LA, Region::LV, Region::RA, Region::RV};
inline constexpr std::array regions_with_cavities{Region::LA, Region::LV,    Region::RA,
                                                  Region::RV, Region::aorta, Region::pulmonary_trunk};

/// Where a vein or a valve meets the wall of a chamber.
struct Orifice {
  IndexSet rim;
  Vec3 centre;
  double radius = 0;
};

/// The openings of an atrium's veins. In the right one, `low` is the superior and `high` the inferior vena
/// cava; in the left one, they are all left and all right pulmonary veins.
struct Veins {
  Orifice low, high;
};

/// Orthonormal directions of the heart itself, as a short-axis view shows them.
struct HeartAxes {
  Vec3 apex, base; ///< The ends of the left ventricle's long axis; without one, an atrium's valve.
  Vec3 basal;      ///< From apex to base.
  Vec3 left;       ///< From the right ventricle to the left one.
  Vec3 anterior;   ///< Towards the outflow tracts.
};

/// Answers questions about an anatomy, which must outlive it. Its regions must not change meanwhile.
class HeartParts {
public:
  explicit HeartParts(const Anatomy &anatomy);

  const Anatomy &anatomy() const { return anatomy_; }
  const Mesh &mesh() const { return anatomy_.mesh; }
  bool has(Region region) const { return all_regions_ & bit(region); }
  bool has(const std::string &landmark) const { return anatomy_.landmarks.contains(landmark); }
  /// Whether a cell of the region has this point.
  bool touches(Index point, Region region) const { return regions_at_[point] & bit(region); }
  /// The points that a region of the one list shares with a region of the other.
  IndexSet shared_points(std::initializer_list<Region> some, std::initializer_list<Region> others) const;

  /// The faces of a surface; none if there is no such surface.
  const IndexSet &faces(std::string_view surface) const;
  IndexSet points(std::string_view surface) const { return points_of(mesh().faces, faces(surface)); }
  /// The faces that are neither wetted nor cut.
  IndexSet outer_faces() const;

  /// Where a valve meets `chamber`. Without a plate, that is where atrium and ventricle or ventricle and
  /// artery meet. Without those, it is the widest opening of an atrium, or one of a ventricle's two, of which
  /// the wider is the inflow.
  std::optional<Orifice> valve_ring(Region valve, Region chamber) const;
  /// The holes in the lining of a chamber, the widest first.
  std::vector<Orifice> openings(Region chamber) const;
  /// The points that bound the ventricles towards the rest of the heart, or that lie on their cut.
  IndexSet ventricular_base() const;
  /// The centre of a ventricle's valves, or of the rim of its cavity.
  std::optional<Vec3> basal_centre(Region ventricle) const;
  /// These need the landmark lv_apex, or, in atria alone, a valve and two veins.
  std::optional<HeartAxes> axes() const;
  std::optional<Veins> veins(Region atrium) const;
  /// Where the left appendage is cut off: the orifice at its landmark, or the leftmost of three on the left.
  std::optional<Orifice> cut_appendage() const;

private:
  using RegionSet = std::uint16_t;
  static constexpr RegionSet bit(Region region) { return 1U << static_cast<int>(region); }
  Orifice orifice(IndexSet rim) const;
  std::vector<Orifice> vein_orifices(Region atrium) const;
  std::optional<HeartAxes> atrial_axes() const;
  /// From the veins that Veins calls low towards the others.
  Vec3 across_veins(Region atrium, const HeartAxes &heart) const;

  const Anatomy &anatomy_;
  std::vector<RegionSet> regions_at_;
  RegionSet all_regions_ = 0;
};

} // namespace heart_em
