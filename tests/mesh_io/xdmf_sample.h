#pragma once

#include <string>

namespace heart_em::test {

/// Laid out as DOLFINx does: the labels and each field in a grid of their own.
inline const std::string xdmf_grids = R"xml(<?xml version="1.0"?><!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>
<Xdmf Version="3.0" xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>
<Grid Name="mesh" GridType="Uniform">
  <Topology TopologyType="Tetrahedron" NumberOfElements="2" NodesPerElement="4">
    <DataItem Dimensions="2 4" NumberType="Int" Format="HDF">/cluster/run/a.h5:/cells</DataItem></Topology>
  <Geometry GeometryType="XYZ"><DataItem Dimensions="5 3" Format="HDF">a.h5:/x</DataItem></Geometry></Grid>
<Grid Name="facets"><xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>
  <Topology TopologyType="Triangle"><DataItem Dimensions="2 3">0 1 2 0 1 3</DataItem></Topology>
  <Attribute Name="facets" Center="Cell"><DataItem Dimensions="2 1">10 18446744073709551615</DataItem></Attribute></Grid>
<Grid Name="parts"><Geometry Reference="/Xdmf/Domain/Grid[@Name='mesh']/Geometry"/>
  <Topology TopologyType="tetrahedron"><DataItem Dimensions="2 4">4 3 2 1 0 1 2 3</DataItem></Topology>
  <Attribute Name="parts" Center="Cell"><DataItem Dimensions="2 1">7 6</DataItem></Attribute></Grid>
<Grid Name="f0" GridType="Collection" CollectionType="Temporal"><Grid>
  <xi:include xpointer="xpointer(//Grid[@Name=&quot;mesh&quot;]/*[self::Topology or self::Geometry])"/>
  <Attribute Name="f0" Center="Cell"><DataItem Dimensions="2 3">1 0 0 0 1 0</DataItem></Attribute></Grid>
  <Grid/></Grid>
</Domain></Xdmf>)xml";

inline std::string xdmf_grids_without_hdf5() {
  std::string text = xdmf_grids;
  for (const char *values : {"0 1 2 3 1 2 3 4", "0 0 0 1 0 0 0 1 0 0 0 1 1 1 1"}) {
    const std::size_t start = text.find("HDF\">");
    text.replace(start, text.find('<', start) - start, std::string("XML\">") + values);
  }
  return text;
}

} // namespace heart_em::test
