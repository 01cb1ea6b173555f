#pragma once

#include "mesh_io/raw_mesh.h"

namespace heart_em {

/// Refuses a file of VTK or STL whose header announces more than it can hold or than the limit. VTK's
/// readers would first set the memory aside, or not notice.
void check_headers(const RawMesh &named, std::string_view bytes);

/// The names of the solids of an STL file or the groups of an OBJ file, one for each number that VTK gives
/// out.
std::vector<std::string> part_names(std::string_view bytes, std::string_view keyword,
                                    std::string_view face_keyword);

} // namespace heart_em
