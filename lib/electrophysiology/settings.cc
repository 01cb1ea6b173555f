#include "electrophysiology/settings.h"

#include "base/error.h"
#include "electrophysiology/zones.h"
#include "models/ionic/cell_model.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

void declare_cell(Section &section, std::string &cell, std::map<std::string, double> &constants) {
  section.add("cell", cell, fmt::format("The ionic model: {}.", fmt::join(CellModel::names(), ", ")));
  section.add_map("constants", constants, "Changed constants of the model, by CellML name, in CellML units.",
                  "", {.takes_percent = false});
}

} // namespace

void ConductionSettings::declare(Section &section) {
  declare_with(section, fmt::format("{} m/s", fmt::join(default_velocity.entries, ", ")));
}

void ConductionSettings::declare_change(Section &section) {
  declare_with(section, "as they were");
}

void ConductionSettings::declare_with(Section &section, const std::string &otherwise) {
  section.add(
      "velocity", velocity, "m/s", Range{.low = 0.01, .high = 10},
      fmt::format("Speeds of plane waves along fibre, sheet and normal. The conductivities are fitted "
                  "to them on the mesh in use. Without this and `conductivity`: {}.",
                  otherwise));
  section.add("conductivity", conductivity, "S/m", non_negative,
              "Monodomain conductivities along fibre, sheet and normal, instead of `velocity`.");
  section.add_check([this] {
    if (velocity && conductivity)
      throw setting_error("conductivity", "is given together with `velocity`; remove one of them.");
  });
}

void CellLayerSettings::declare(Section &section) {
  section.add("from", from, "", Range{.low = 0, .high = 1},
              "Where the layer starts: 0 is the endocardium and 1 the epicardium.");
  declare_cell(section, cell, constants);
}

void GradientSettings::declare(Section &section) {
  constexpr Range factors{.low = 0.001, .high = 1000};
  section.add("endocardium", endocardium, "", factors, "The factor on the inside of the wall.");
  section.add("epicardium", epicardium, "", factors, "The factor on its outside, and in mid-septum.");
  section.add("apex", apex, "", factors, "A further factor at the apex of the ventricles.");
  section.add("base", base, "", factors, "A further factor at their base.");
  section.add("levels", levels, "", Range{.low = 2, .high = 50},
              "The product is rounded to this many values. Each is a kind of cell with its own limit cycle.");
}

void TissueChanges::declare(Section &section) {
  declare_cell(section, cell, constants);
  section.add_map("factors", factors, "Factors on constants of the cells, such as 0.5 for a half block.", "",
                  non_negative);
  conduction.declare_change(section);
  section.add_group(
      "fast_layer", [this](Section &inner) { fast_layer.declare_change(inner); },
      "Conduction in the region's share of the fast layer alone.");
  section.add("conductivity_factor", conductivity_factor, "", Range{.low = 0, .high = 100},
              "A factor on all conductivities. At 0 the region insulates.");
}

void TissueSettings::declare(Section &section) {
  declare_cell(section, cell, constants);
  section.add_list("layers", layers,
                   "Other cells deeper in the wall, from the inside outwards. They take the region's "
                   "`constants`, and then their own.");
  section.add_map("gradients", gradients, "Constants of the cells that vary through the wall, by name.");
  conduction.declare(section);
}

void FastLayerSettings::declare(Section &section) {
  section.add("thickness", thickness, "m", non_negative,
              "Depth below the endocardium. The layer is at least one cell thick; 0 leaves it out.");
  conduction.declare(section);
  section.add_check([this] {
    if (thickness == 0 && conduction.is_given())
      throw setting_error("thickness",
                          "is 0, which leaves the layer out; remove its velocity or conductivity.");
  });
}

void VentricularSettings::declare(Section &section) {
  TissueSettings::declare(section);
  section.add_section("fast_layer", fast_layer,
                      "A fast layer under the endocardium of both ventricles, in place of Purkinje fibres.");
}

void BoxSettings::declare(Section &section) {
  section.add("from", from, "m", any_value, "One corner.");
  section.add("to", to, "m", any_value, "The opposite corner.");
}

void StimulusSettings::declare(Section &section) {
  section.add("landmark", landmark,
              "The centre, as a landmark of the anatomy such as sinus_node or rv_apex.");
  section.add("centre", centre, "m", any_value, "The centre, as a position.");
  section.add_section("box", box, "A box along the axes, instead of a sphere.");
  section.add("radius", radius, "m", positive,
              "Of the sphere. Without it: 3 mm, or about one and a half edges on a coarse mesh.");
  section.add("onset", onset, "s", non_negative, "When the first pulse starts.");
  section.add("duration", duration, "s", positive, "Of a pulse.");
  section.add("amplitude", amplitude, "V/s", any_value,
              "Current per membrane capacitance, depolarising when positive. 1 V/s is 1 pA/pF.");
  section.add("repeat", repeat, "Whether the pulse comes again after every period.");
  section.add_check([this] {
    if (int(!landmark.empty()) + int(centre.has_value()) + int(box.has_value()) != 1)
      throw setting_error("landmark", "or `centre` or `box` places a stimulus; give exactly one of them.");
    if (box && radius)
      throw setting_error("radius", "has no meaning for a box; remove it.");
  });
}

void ElectrophysiologySettings::declare(Section &section) {
  section.add("step", step, "s", Range{.low = 0, .high = 0.2 * units::ms, .excludes_low = true},
              "The time step of the cells and of diffusion.");
  section.add_section("ventricles", ventricles, "The myocardium of LV and RV.");
  section.add_section("atria", atria, "The myocardium of LA and RA.");
  section.add_section("tissue", tissue, "Myocardium of no chamber, such as a slab.");
  section.add("surface_to_volume", surface_to_volume, "1/m", positive,
              "Membrane area per volume of tissue, chi. It turns conductivities into diffusivities.");
  section.add("capacitance", capacitance, "F/m^2", positive,
              "Of the membrane per area, C_m. It turns conductivities into diffusivities.");
  section.add_choice("initial_state", initial_state, {"limit_cycle", "published"},
                     "Cells start as one that was paced at the period until it settled, or as published.");
  section.add_choice("sinus_rhythm", sinus_rhythm, {"unless_stimuli", "always", "never"},
                     "When to apply the stimuli of a healthy beat, at those landmarks that the anatomy has.");
  section.add("av_delay", av_delay, "s", non_negative,
              "From the start of a beat until the sinus rhythm reaches the ventricles. Without it: 160 ms.");
  section.add("blocked_sites", blocked_sites, "Landmarks of the sinus rhythm that get no stimulus.");
  section.add_list("stimuli", stimuli,
                   "Pulses of current. Each stays in the myocardium nearest to its centre.");
  section.add_map("probes", probes, "Named positions at which potential and activation time are reported.",
                  "m");
  section.add_section("ecg", ecg, "The twelve leads of a pseudo-ECG, as columns of the traces.");
  section.add("activation_threshold", activation_threshold, "mV", Range{.low = -70, .high = 20},
              "A point activates when its potential rises through this level.");
  section.add("mass_lumping", mass_lumping, "", Range{.low = 0, .high = 1},
              "The share of the mass matrix that is lumped. On fine meshes 0 makes waves too fast, 1 too "
              "slow, and 0.5 cancels most of the error. On coarse ones only 0 is safe from block.");
  section.add_choice(
      "method", method, {"fast", "plain"},
      "`plain` is the slow baseline: scalar cells, and conjugate gradients in double precision.");
  section.add("quiet_stride", quiet_stride, "", Range{.low = 1, .high = 100},
              "Where no wave travels, up to this many steps are taken as one, of at most 0.25 ms, and the "
              "deformation is transferred as many times less often.");
  section.add("tolerance", tolerance, "mV", Range{.low = 1e-8, .high = 0.1},
              "The largest scaled residual that a diffusion step may leave at any point.");
}

} // namespace heart_em
