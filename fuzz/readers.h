#pragma once

#include <map>
#include <string>
#include <vector>

namespace heart_em::fuzz {

/// The files that each reader gets; it is handed the first.
inline const std::map<std::string, std::vector<std::string>> files_of_reader{
    {"gmsh", {"a.msh"}},
    {"tetgen", {"a.node", "a.ele", "a.sur", "a.face"}},
    {"opencarp", {"a.pts", "a.elem", "a.lon", "a.1.surf"}},
    {"xdmf", {"a.xdmf"}},
    {"ply", {"a.ply"}},
    {"parameters", {"a.yaml", "b.yaml"}},
    {"table", {"a.csv"}}};

/// Stands between the files in one input. A file that is empty is left out.
inline const std::string next_file = "\n=====\n";

} // namespace heart_em::fuzz
