#include "ecg/settings.h"

namespace heart_em {

void EcgSettings::declare(Section &section) {
  section.add_group(
      "electrodes",
      [this](Section &inner) {
        for (std::size_t i = 0; i < electrodes.size(); ++i)
          inner.add(ecg::electrode_names[i], electrodes[i], "m", any_value, "The electrode's position.");
      },
      "Right arm, left arm, left leg and chest. Those not given are placed from the heart's own axes.");
  section.add("intracellular_conductivity", intracellular_conductivity, "S/m", non_negative,
              "Along fibre, sheet and normal. It turns gradients of the potential into current sources.");
  section.add("body_conductivity", body_conductivity, "S/m", positive,
              "Of the unbounded, uniform conductor round the heart.");
}

} // namespace heart_em
