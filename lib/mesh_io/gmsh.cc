#include "mesh_io/formats.h"
#include "mesh_io/scanner.h"
#include "mesh_io/steps.h"

#include <fmt/format.h>

// Gmsh's own library is not used here: it runs whatever is not a mesh as a script, and so too the option file
// beside a mesh.
namespace heart_em {
namespace {

/// The second line of a file holds its version, and 1 if it is binary.
Scanner open(const std::filesystem::path &file) {
  const std::string head = bytes_of(file, 32);
  return head.starts_with("$MeshFormat") && head.find(" 1 ") != std::string::npos
             ? Scanner(file, bytes_of(file))
             : Scanner(file);
}

class GmshReader {
public:
  explicit GmshReader(const std::filesystem::path &file) : in_(open(file)), raw_{file} {}

  RawMesh read() {
    read_format();
    while (!in_.at_end()) {
      const std::string section(in_.word());
      if (!section.starts_with('$'))
        throw in_.error("expected a section such as $Nodes. The file is damaged; save it again.");
      in_.skip_line();
      const std::string end = "$End" + section.substr(1);
      if (!read_section(section))
        in_.skip_past(end);
      else if (in_.word() != end)
        throw in_.error(fmt::format("expected {}. The file is damaged; save it again.", end));
    }
    if (raw_.cells.size() == 0)
      raw_.faces.append(unlabelled_);
    else if (std::ranges::count(raw_.cells.labels, 0) == raw_.cells.size())
      label_without_groups();
    return std::move(raw_);
  }

private:
  /// Gmsh then saves just the volumes of the geometry, and meshio keeps the labels in a field.
  void label_without_groups() {
    if (std::ranges::count(volumes_, volumes_[0]) < std::ssize(volumes_)) {
      raw_.cells.labels = std::move(volumes_);
      raw_.note("has no physical volumes, so the labels are the numbers of its elementary ones.");
    } else {
      raw_.has_label_arrays = has_customary_labels(raw_.cells);
    }
  }

  std::int64_t small() { return is_binary_ ? in_.binary<std::int32_t>() : in_.integer(); }
  std::int64_t large() { return is_binary_ && is_version_4_ ? in_.binary<std::int64_t>() : small(); }
  double real() { return is_binary_ ? in_.binary<double>() : in_.real(); }
  void skip_reals(std::int64_t n) {
    for (; n > 0; --n)
      real();
  }
  /// A count that is text on a line of its own, even in a binary file.
  Index count_line() {
    const Index n = in_.count(in_.integer());
    in_.skip_line();
    return n;
  }

  void read_format() {
    if (in_.at_end() || in_.word() != "$MeshFormat")
      throw in_.error("does not start with $MeshFormat. Give a Gmsh mesh of format 2.2 or 4.1.");
    const double version = in_.real();
    is_version_4_ = version == 4.1;
    if (!is_version_4_ && !(version >= 2 && version < 3))
      throw in_.error(fmt::format("has Gmsh's format {}. Save it in format 2.2 or 4.1.", version));
    is_binary_ = in_.integer() != 0;
    const auto word_size = in_.integer();
    in_.skip_line();
    if (is_binary_ && (word_size != 8 || small() != 1))
      throw in_.error("has the binary numbers of another kind of machine. Save it as ASCII.");
    in_.skip_past("$EndMeshFormat");
  }

  bool read_section(const std::string &section) {
    if (section == "$PartitionedEntities")
      throw in_.error("the mesh is partitioned. Save it in one piece.");
    if ((section == "$Nodes" && !raw_.point_fields.empty()) ||
        (section == "$Elements" && !raw_.cells.fields.empty()))
      throw in_.error("the mesh goes on after a field on it. Save the file again.");
    if (section == "$PhysicalNames")
      read_names();
    else if (section == "$Entities")
      read_entities();
    else if (section == "$Nodes")
      is_version_4_ ? read_node_blocks() : read_node_list();
    else if (section == "$Elements")
      is_version_4_ ? read_element_blocks() : read_element_list();
    else if (section == "$NodeData")
      read_field(nodes_, std::ssize(raw_.points), raw_.point_fields);
    else if (section == "$ElementData")
      read_field(cells_, raw_.cells.size(), raw_.cells.fields);
    else
      return false;
    return true;
  }

  std::string quoted_name() {
    in_.at_end_of_line();
    std::string name = printable(in_.rest_of_line());
    std::erase(name, '"');
    return name.erase(name.find_last_not_of(' ') + 1);
  }

  void read_names() {
    for (Index n = count_line(); n > 0; --n) {
      const auto dimension = in_.integer();
      const int label = in_.label(in_.integer());
      if (const std::string name = quoted_name(); dimension == 2 || dimension == 3)
        (dimension == 2 ? raw_.faces : raw_.cells).names[label] = name;
    }
  }

  std::vector<int> read_tags(Index n) {
    std::vector<int> tags(n);
    for (int &tag : tags)
      tag = in_.label(small());
    return tags;
  }

  void read_entities() {
    const std::array counts{large(), large(), large(), large()};
    for (int dimension = 0; dimension < 4; ++dimension)
      for (Index n = in_.count(counts[dimension]); n > 0; --n) {
        const auto entity = small();
        skip_reals(dimension == 0 ? 3 : 6);
        // The sign of a group tells how the entity is turned.
        for (int &group : groups_[{dimension, entity}] = read_tags(in_.count(large())))
          group = in_.label(std::abs(std::int64_t(group)));
        if (dimension > 0)
          read_tags(in_.count(large()));
      }
  }

  /// Reads the head of a section of format 4.1.
  Index count_blocks() { return in_.count(std::array{large(), large(), large(), large()}[0]); }

  void read_point() { raw_.points.push_back({real(), real(), real()}); }

  void read_node_list() {
    for (Index n = count_line(); n > 0; --n) {
      nodes_.add_node(small(), in_);
      read_point();
    }
  }

  void read_node_blocks() {
    for (Index blocks = count_blocks(); blocks > 0; --blocks) {
      const auto [dimension, entity, is_parametric] = std::array{small(), small(), small()};
      const Index n = in_.count(large());
      for (Index i = 0; i < n; ++i)
        nodes_.add_node(large(), in_);
      for (Index i = 0; i < n; ++i) {
        read_point();
        skip_reals(is_parametric ? dimension : 0);
      }
    }
  }

  const ElementKind &type_of(std::int64_t number) const {
    const ElementKind *kind = find_kind([&](const ElementKind &k) { return k.gmsh == number; });
    if (!kind)
      throw in_.error(fmt::format("has elements of Gmsh's type {}. {}", number, supported_cells));
    return *kind;
  }

  void read_element(std::int64_t number, const ElementKind &type, std::span<const int> groups, int entity) {
    std::array<Index, 27> given{}, ordered{};
    const std::span points(ordered.data(), type.n_points);
    for (int i = 0; i < type.n_points; ++i)
      given[i] = nodes_.node(large(), in_);
    for (int i = 0; i < type.n_points; ++i)
      points[i] = given[gmsh_place(type, i)];
    if (type.dimension == 2 && groups.empty())
      unlabelled_.add(points.first(type.n_corners), 0);
    if (type.dimension == 2)
      for (const int group : groups)
        raw_.add(type, points, group);
    if (type.dimension < 3)
      return;
    if (groups.size() > 1)
      throw in_.error(fmt::format("a volume is in the physical groups {}. Put each volume in one group.",
                                  fmt::join(groups, ", ")));
    if (!cells_.add(number))
      throw in_.error(fmt::format("element {} is given twice. Number the elements anew.", number));
    raw_.add(type, points, groups.empty() ? 0 : groups[0]);
    volumes_.push_back(entity);
  }

  void read_listed_element(std::int64_t number, std::int64_t type, std::int64_t n_tags) {
    const std::vector<int> tags = read_tags(in_.count(n_tags));
    read_element(number, type_of(type), std::span(tags).first(tags.empty() || tags[0] == 0 ? 0 : 1),
                 tags.size() > 1 ? tags[1] : 0);
  }

  void read_element_list() {
    for (Index left = count_line(); left > 0;) {
      const std::array head{small(), small(), small()};
      const Index n = is_binary_ ? in_.count(head[1]) : 1;
      for (Index i = 0; i < n; ++i, --left)
        if (is_binary_)
          read_listed_element(small(), head[0], head[2]);
        else
          read_listed_element(head[0], head[1], head[2]);
    }
  }

  void read_element_blocks() {
    for (Index blocks = count_blocks(); blocks > 0; --blocks) {
      const auto [dimension, entity, type_number] = std::array{small(), small(), small()};
      const ElementKind &type = type_of(type_number);
      const std::vector<int> &groups = groups_[{dimension, entity}];
      for (Index n = in_.count(large()); n > 0; --n)
        read_element(large(), type, groups, in_.label(entity));
    }
  }

  void read_field(const Numbering &numbering, Index n_items, Fields &fields) {
    std::string name;
    for (Index i = 0, n = count_line(); i < n; ++i)
      if (const std::string line = quoted_name(); i == 0)
        name = line;
    for (Index n = count_line(); n > 0; --n)
      in_.skip_line();
    std::vector<std::int64_t> head; // step, components, items
    for (Index n = count_line(); n > 0; --n)
      head.push_back(in_.integer());
    if (head.size() < 3 || head[1] < 1 || head[1] > 9)
      throw in_.error("a field does not state between 1 and 9 components. Save the file again.");
    in_.skip_line();

    MeshField &field = fields[name] = {int(head[1]), std::vector<double>(head[1] * n_items)};
    for (Index n = in_.count(head[2]); n > 0; --n) {
      const Index item = numbering.find(small());
      for (int i = 0; i < field.n_components; ++i)
        if (const double value = real(); item >= 0)
          field.values[std::size_t(item) * field.n_components + i] = value;
    }
  }

  Scanner in_;
  RawMesh raw_;
  Items unlabelled_;         ///< Faces in no group, which count only in a mere surface.
  std::vector<int> volumes_; ///< The entity of each cell.
  bool is_binary_ = false, is_version_4_ = false;
  Numbering nodes_, cells_;
  std::map<std::pair<std::int64_t, std::int64_t>, std::vector<int>> groups_; ///< By dimension and entity.
};

} // namespace

RawMesh read_gmsh(const std::filesystem::path &file) {
  return GmshReader(file).read();
}

} // namespace heart_em
