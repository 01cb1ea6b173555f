#pragma once

#include "mesh_io/formats.h"

// From what the readers found to a mesh or a surface.
namespace heart_em {

/// Takes the labels from the named arrays, or else from the customary or the only ones.
void choose_labels(RawMesh &raw, const std::string &cell_array, const std::string &face_array);
bool has_customary_labels(const Items &items);
/// Labels the faces only if they have a customary array.
void take_customary_face_labels(RawMesh &raw);
std::map<int, std::string> names_in_use(std::map<int, std::string> names, const std::vector<int> &labels);

/// For each of `wanted`, the nearest of `among` within the rounding of a file, or -1.
std::vector<Index> match_points(std::span<const Vec3> wanted, std::span<const Vec3> among);
/// For each point, the first that has the very same coordinates.
std::vector<Index> first_at_same_place(std::span<const Vec3> points);
std::vector<Vec3> cell_centres(const RawMesh &raw);

/// The faces of `part` on the points of `mesh`, which gains those that it lacks.
Items faces_on(RawMesh &mesh, const RawMesh &part);

/// Adds the faces of these files, each with a label of its own unless it brings some.
void add_face_files(RawMesh &mesh, const Paths &files, const std::string &label_array);
/// Adds the field of this name in the file, or else its only vector field.
void add_field_file(RawMesh &mesh, const std::string &name, const std::filesystem::path &file);
/// Puts into `input` the files beside the mesh that give it what it lacks, and notes them.
void propose_companions(RawMesh &mesh, bool has_face_files, MeshInput &input);
/// PyAnsys-Heart keeps the names of the labels in a file beside the mesh.
void add_names_of_pyansys(RawMesh &raw);

/// Cuts a polygon into triangles about its lowest point, as every cell that has it does.
void append_triangles(std::span<const Index> polygon, Connectivity &triangles);
/// Cuts the cells into tetrahedra that fit together.
void cut_into_tetrahedra(RawMesh &raw);
/// Leaves cells of one kind that the solvers know.
void make_uniform(RawMesh &raw);

/// Checks and mends the mesh, and converts it to metres.
MeshFile tidy(RawMesh raw, double metres_per_unit);
SurfaceFile tidy_surface(RawMesh raw, double metres_per_unit);

} // namespace heart_em
