#pragma once

#include <map>
#include <string>
#include <vector>

namespace heart_em::test {

/// The cell labels of the four-chamber heart of KIT-IBT/CardioMechanics, as its authors give them.
inline const std::map<std::string, std::vector<int>> kit_regions{{"RV", {30}},
                                                                 {"LV", {31}},
                                                                 {"RA", {32}},
                                                                 {"LA", {33}},
                                                                 {"pulmonary_valve", {34}},
                                                                 {"aortic_valve", {35}},
                                                                 {"tricuspid_valve", {36}},
                                                                 {"mitral_valve", {37}},
                                                                 {"vein_caps", {38}},
                                                                 {"vessel_stubs", {39}}};

} // namespace heart_em::test
