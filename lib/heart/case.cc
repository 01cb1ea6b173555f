#include "heart/case.h"

#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {
namespace {

bool is_multiple(double time, double step) {
  return time > step / 2 && std::abs(std::remainder(time, step)) < 1e-6 * step;
}

/// Such a name can stand in a dotted key.
bool is_plain_name(const std::string &name) {
  return !name.empty() && std::ranges::all_of(name, [](unsigned char c) {
    return std::isalnum(c) || c == '_' || c == '-' || c > 127;
  });
}

} // namespace

void TimeSettings::declare(Section &section) {
  section.add("period", period, "s", {shortest_period, 100},
              "The length of a beat. With electrophysiology, it is rounded to whole steps.");
  section.add("beats", beats, "", {1, 1e6}, "How many beats to run; one if neither this nor end is given.");
  section.add("end", end, "s", {0, 1e6},
              "When to stop. Of beats and end, the one set last counts. 0 s gives only the static start.");
  section.add("step", step, "s", {1e-7, 100}, "The step of mechanics, circulation, transfers and traces.");
  section.add("accelerate", accelerate,
              "After each beat, move the circulation to the limit cycle that an emulator predicts.");
  section.add(
      "periodic_within", periodic_within, "%", {0, 100, true},
      "End the run early, after a beat that is this near to periodic and then fields.last_beats more.");
}

void RegionActivation::declare(Section &section) {
  model.declare(section);
  section.add("cross_fibre_share", cross_fibre_share, "", {0, 1},
              "Tension across the fibres, in the plane of the wall, as a share of that along them.");
}

/// Fitted to the built-in heart; docs/physiology.md says to what.
ActivationSettings::ActivationSettings() {
  const auto ventricle = [](double contractility, double SL0, double cross_fibre_share) {
    Rdq20 model = Rdq20::ventricular();
    model.contractility = contractility * units::MPa;
    model.SL0 = SL0;
    model.k_off = 150;
    model.k_basic = 22;
    model.gamma = 22;
    model.Kd0 = 0.215;
    model.alpha_Kd = -0.1;
    return RegionActivation{model, cross_fibre_share};
  };
  const auto atrium = [](double contractility) {
    Rdq20 model = Rdq20::atrial();
    model.contractility = contractility * units::MPa;
    model.k_off = 22;
    model.k_basic = 6;
    return RegionActivation{model, 0.4};
  };
  regions = {atrium(720), ventricle(24.5, 2.05, 0.4), atrium(250), ventricle(34, 2.2, 0.3),
             ventricle(24.5, 2.05, 0)};
}

void ActivationSettings::declare(Section &section) {
  for (std::size_t i = 0; i < regions.size(); ++i)
    section.add_section(std::string(region_names[i]), regions[i],
                        fmt::format("RDQ20-MF in the region {}.", region_names[i]));
}

void PrescribedTension::declare(Section &section) {
  TimeCourse::declare(section);
  section.add_choice("measure", measure, {"nominal", "second_piola"},
                     "Force per stress-free area, or that divided by the fibre stretch.");
}

void UnloadingSettings::declare(Section &section) {
  section.add_map("pressures", pressures,
                  "The pressures when the mesh was imaged, where they are not the initial ones.", "Pa");
}

void LoadedMechanicsSettings::declare(Section &section) {
  MechanicsSettings::declare(section);
  section.add_map("pressures", pressures, "Prescribed pressures, by the name of the surface.");
  section.add_section("tension", tension,
                      "A prescribed tension along all fibres, in place of the section activation.");
  section.add_group(
      "initial_pressures",
      [this](Section &inner) {
        for (int i = 0; i < 4; ++i)
          inner.add(circulation::chamber_names[i], initial_pressures[i], "Pa", any_value,
                    "Pressure at the start.");
      },
      "The pressures to which the chambers of the circulation are inflated at the start.");
  section.add_section("unloading", unloading, "Take the mesh as loaded, and recover its stress-free shape.");
  section.add_map("probes", probes, "Points whose displacement from the mesh is traced.", "m");
}

void TransferSettings::declare(Section &section) {
  section.add_section("calcium", calcium, "From the fine mesh to the coarse one.");
  section.add_section("deformation", deformation,
                      "The deformation gradient, from the coarse mesh to the fine one.");
  section.add_section("displacement", displacement,
                      "From the coarse mesh to the fine one, for the field files.");
}

void FieldSettings::declare(Section &section) {
  section.add("every", every, "s", positive, "The time between frames, a multiple of time.step.");
  section.add("last_beats", last_beats, "", {1}, "Write only this many beats at the end of the run.");
}

void CheckpointSettings::declare(Section &section) {
  section.add(
      "every", every, "s", positive,
      "The simulated time between checkpoints, a multiple of time.step. Without it, one follows each beat.");
  section.add("keep", keep, "", {2, 1e6}, "How many of the newest checkpoints stay.");
}

void Case::declare(Section &section) {
  section.add("title", title, "A name for the run, shown in its report.");
  section.add_section("time", time, "Duration and step.");
  section.add_section("mesh", mesh, "The body.");
  section.add_section("fibres", fibres, "Fibre directions.");
  section.add_section("electrophysiology", electrophysiology, "The monodomain equation with its cells.");
  section.add_section("activation", activation, "Force generation from calcium.");
  section.add_section("mechanics", mechanics, "Elastodynamics.");
  section.add_section("circulation", circulation,
                      "The closed loop. Chambers that the mechanics has replace its own.");
  section.add_map("regions", regions,
                  "Parts of the body with other cells, conduction, force or material, by any name.");
  section.add_section("transfer", transfer, "Interpolation between the two meshes.");
  section.add_section("fields", fields, "Time series for ParaView.");
  section.add_section("checkpoint", checkpoint, "Saved states to resume from.");
  section.add_check([this] { check(); });
}

void Case::check() const {
  const bool has_field_solver = electrophysiology || mechanics;
  if (!has_field_solver && !circulation)
    throw setting_error("electrophysiology",
                        "or mechanics or circulation must be given, or there is nothing to run.");
  if (has_field_solver && !mesh)
    throw setting_error("mesh", "is missing. Give mesh.file or mesh.shape.");
  if (activation && !has_two_meshes())
    throw setting_error("activation",
                        "turns calcium into force, and needs the sections electrophysiology and mechanics.");
  if (activation && mechanics->tension)
    throw setting_error("mechanics.tension", "and the section activation both give the tension. Remove one.");
  if (electrophysiology && !is_multiple(time.step, electrophysiology->step))
    throw setting_error("electrophysiology.step",
                        fmt::format("must divide time.step, which is {:g} ms.", time.step / units::ms));
  for (const auto &zone : regions)
    if (!is_plain_name(zone.first))
      throw setting_error(
          "regions", fmt::format("has the name \"{}\". Use letters, digits, \"_\" and \"-\".", zone.first));
  const auto need_whole_steps = [&](const std::string &key, double interval) {
    if (!is_multiple(interval, time.step))
      throw setting_error(
          key, fmt::format("must be a multiple of time.step, which is {:g} ms.", time.step / units::ms));
  };
  if (fields)
    need_whole_steps("fields.every", fields->every);
  if (checkpoint.every)
    need_whole_steps("checkpoint.every", *checkpoint.every);
  if (time.step > time.period)
    throw setting_error("time.step", "is longer than time.period. Shorten it.");
}

} // namespace heart_em
