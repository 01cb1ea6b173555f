#pragma once

#include "mesh_io/formats.h"

#include <pugixml.hpp>

namespace heart_em {

/// The XML of an XDMF file, with its references and its arrays. It follows nothing but HDF5 data out of the
/// file.
class XdmfDocument {
public:
  using Node = pugi::xml_node;

  explicit XdmfDocument(std::filesystem::path file);

  Node root() const { return document_.document_element(); }
  /// The children of this name, also those that are included, and each reference replaced by what it names.
  std::vector<Node> children(Node parent, std::string_view name) const;
  std::vector<double> values(Node data_item) const;
  Paths data_files() const;
  Error error(Node node, const std::string &message) const;

private:
  std::size_t line_at(std::ptrdiff_t offset) const;
  std::vector<Node> select(Node place, const std::string &path) const;
  Node resolved(Node node) const;
  std::size_t announced_size(Node data_item) const;
  std::pair<std::filesystem::path, std::string> data_set(Node data_item) const;

  std::filesystem::path file_;
  std::string text_;
  pugi::xml_document document_;
};

/// The first of these attributes that the node has, in lower case.
std::string attribute(pugi::xml_node node, std::initializer_list<const char *> names,
                      const char *fallback = "");

} // namespace heart_em
