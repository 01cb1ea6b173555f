#include "heart/targets.h"

namespace heart_em {

Targets::Targets()
    : measurements{
          {"systolic_pressure", "mmHg", {40, 300}, "AR_SYS", "p_max_mmHg", "In the systemic arteries."},
          {"diastolic_pressure", "mmHg", {20, 200}, "AR_SYS", "p_min_mmHg", "In the systemic arteries."},
          {"pulmonary_systolic_pressure",
           "mmHg",
           {5, 150},
           "AR_PUL",
           "p_max_mmHg",
           "In the pulmonary arteries."},
          {"pulmonary_diastolic_pressure",
           "mmHg",
           {1, 80},
           "AR_PUL",
           "p_min_mmHg",
           "In the pulmonary arteries."},
          {"LV_end_diastolic_volume", "mL", {1, 1000}, "LV", "V_max_mL", "The largest volume."},
          {"LV_end_systolic_volume", "mL", {1, 1000}, "LV", "V_min_mL", "The least volume."},
          {"LV_ejection_fraction",
           "%",
           {5, 95},
           "LV",
           "EF_percent",
           "Stroke volume over the largest volume."},
          {"RV_end_diastolic_volume", "mL", {1, 1000}, "RV", "V_max_mL", "The largest volume."},
          {"RV_end_systolic_volume", "mL", {1, 1000}, "RV", "V_min_mL", "The least volume."},
          {"RV_ejection_fraction",
           "%",
           {5, 95},
           "RV",
           "EF_percent",
           "Stroke volume over the largest volume."},
          {"QRS_duration",
           "ms",
           {20, 300},
           "ventricles",
           "activation_duration_ms",
           "Taken as the time from the first to the last activation in the ventricles."}} {}

void Targets::declare(Section &section) {
  section.add("heart_rate", heart_rate, "bpm", {30, 150}, "It sets time.period, to the nearest step.");
  for (Measurement &measurement : measurements)
    section.add(measurement.key, measurement.value, measurement.unit, measurement.range,
                measurement.description);
  section.add("tolerance", tolerance, "", {1e-3, 0.5},
              "How near a result must come, as a share of its target.");
  section.add("max_beats", max_beats, "", {2, 1000}, "How many 3D beats the calibration may use.");
  section.add_check([this] {
    if (!heart_rate && given().empty())
      throw setting_error("heart_rate", "or another target must be given.");
  });
}

std::vector<Targets::Measurement> Targets::given() const {
  std::vector<Measurement> result;
  std::ranges::copy_if(measurements, std::back_inserter(result),
                       [](const Measurement &m) { return m.value.has_value(); });
  return result;
}

} // namespace heart_em
