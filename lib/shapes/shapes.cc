#include "shapes/shapes.h"

#include "base/error.h"
#include "mesh/element.h"
#include "mesh/refine.h"
#include "shapes/bricks.h"

namespace heart_em {

namespace {

/// The revisions in the cache's names go up whenever the geometry or the mesher changes.
LabelledMesh linear_mesh(const ShapeSettings &settings, double size, const Cache &cache) {
  if (settings.slab)
    return slab(*settings.slab, size);
  // Below this size a mesh twice as coarse already follows the shape closely, and subdividing it is several
  // times faster than meshing anew.
  constexpr double finest_meshed = 0.8e-3;
  if (size < finest_meshed * (settings.heart ? settings.heart : settings.biventricle)->scale) {
    LabelledMesh shape = linear_mesh(settings, 2 * size, cache);
    check_cell_count(8.0 * shape.mesh.cells.size(), size);
    shape.mesh = refine(shape.mesh);
    return shape;
  }
  if (settings.biventricle)
    return cache.get<LabelledMesh>("biventricle-1", pack(*settings.biventricle, size),
                                   [&] { return biventricle(*settings.biventricle, size); });
  return cache.get<LabelledMesh>("heart-1", pack(*settings.heart, size),
                                 [&] { return four_chamber_heart(*settings.heart, size); });
}

} // namespace

int ShapeSettings::n_chosen() const {
  return int(slab.has_value()) + int(ventricle.has_value()) + int(biventricle.has_value()) +
         int(heart.has_value());
}

void ShapeSettings::declare(Section &section) {
  section.add_section("slab", slab, "A box of tissue.");
  section.add_section("ventricle", ventricle, "A left ventricle between two truncated ellipsoids.");
  section.add_section("biventricle", biventricle, "Both ventricles, cut flat below the valves.");
  section.add_section("heart", heart, "Four chambers with valves, arteries and veins, at end-diastole.");
  section.add_check([this] {
    if (n_chosen() > 1)
      throw setting_error(heart ? "heart" : (biventricle ? "biventricle" : "ventricle"),
                          "is a second shape; keep only one.");
  });
}

LabelledMesh generate(const ShapeSettings &settings, double size, const Cache &cache, int degree) {
  if (settings.n_chosen() != 1)
    throw input_error(
        "The mesh needs one shape: slab, ventricle, biventricle or heart, as in \"heart: {}\".");
  if (!(size > 0) || (degree != 1 && degree != 2))
    throw input_error("A mesh needs a positive size, and a degree of 1 or 2.");
  if (settings.ventricle)
    return ventricle(*settings.ventricle, size, degree);
  LabelledMesh shape = linear_mesh(settings, size, cache);
  if (degree == 2)
    shape.mesh = quadratic_mesh(shape.mesh);
  return shape;
}

} // namespace heart_em
