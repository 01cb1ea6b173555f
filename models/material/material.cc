#include "models/material/material.h"

#include "base/error.h"

namespace heart_em {
namespace {

template <typename... Law>
void declare_laws(Section &section, std::variant<Law...> &law) {
  (section.add_alternative<Law>(Law::name, law, Law::description), ...);
}

} // namespace

void Material::declare(Section &section) {
  declare_laws(section, law);
  section.add("bulk_modulus", bulk_modulus, "Pa", positive, "Resistance to a change of volume.");
  section.add(
      "pointwise_bulk_modulus", pointwise_bulk_modulus, "Pa", positive,
      "The part of the bulk modulus that acts at each point. The rest acts on the mean volume of each "
      "cell, or of the linear tetrahedra round each vertex, and does not lock. Without it, all is "
      "pointwise.");
  section.add("density", density, "kg/m^3", positive, "Mass density.");
  section.add("viscosity", viscosity, "Pa s", non_negative, "Second Piola stress per rate of Green strain.");
  section.add_check([this] {
    if (averaged_bulk_modulus() < 0)
      throw setting_error("pointwise_bulk_modulus", "exceeds bulk_modulus, of which it is a part. Lower it.");
  });
}

} // namespace heart_em
