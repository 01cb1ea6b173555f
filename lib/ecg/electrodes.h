#pragma once

#include "anatomy/anatomy.h"
#include "ecg/settings.h"

namespace heart_em::ecg {

/// The given electrodes, and the others on a standard chest round this heart. One that cannot be placed, or
/// that lies in the myocardium, is a setting error below `key`.
Electrodes place_electrodes(const std::string &key, const EcgSettings &settings, const Anatomy &anatomy);

} // namespace heart_em::ecg
