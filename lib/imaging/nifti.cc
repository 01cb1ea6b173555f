#include "base/error.h"
#include "base/units.h"
#include "imaging/label_image.h"
#include "mesh_io/vtk_complaints.h"

#include <algorithm>
#include <fmt/format.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix4x4.h>
#include <vtkNIFTIImageHeader.h>
#include <vtkNIFTIImageReader.h>
#include <vtkPointData.h>

namespace heart_em {
namespace {

constexpr double most_image_voxels = 1 << 30;

/// Looks at the header alone, so that a false one costs no memory.
void check_header(vtkNIFTIImageHeader &header, const std::filesystem::path &file) {
  const auto count = [&](int i) { return i <= header.GetDim(0) ? double(header.GetDim(i)) : 1; };
  const double n_voxels = count(1) * count(2) * count(3);
  const double n_images = count(4) * count(5) * count(6) * count(7);
  const std::string sizes = fmt::format("{:.0f} x {:.0f} x {:.0f} voxels", count(1), count(2), count(3));
  if (n_images != 1)
    throw input_error(
        fmt::format("holds {:.0f} frames or channels. Save one image with a label in each voxel, "
                    "at the end of diastole.",
                    n_images));
  if (std::min({count(1), count(2), count(3)}) < 2)
    throw input_error(fmt::format("has {}, which is no volume. Save all slices in one file.", sizes));
  if (n_voxels > most_image_voxels)
    throw input_error(
        fmt::format("has {}, and the limit is {:.2g}. Crop it to the heart.", sizes, most_image_voxels));
  const bool is_packed = file.extension() == ".gz" || file.extension() == ".GZ";
  const double most_expansion = is_packed ? 1032 : 1; // of the deflate format
  if (n_voxels * header.GetBitPix() / 8 > most_expansion * double(std::filesystem::file_size(file)))
    throw input_error(fmt::format("is too short for the {} that its header claims. Save it again.", sizes));
}

double unit_of(vtkNIFTIImageHeader &header) {
  constexpr int spatial_bits = 7, metre = 1, micrometre = 3;
  const int code = header.GetXYZTUnits() & spatial_bits;
  if (code == metre)
    return 1;
  return code == micrometre ? units::um : units::mm;
}

/// VTK has taken the spacing out of both forms, and has fitted them to the order in which it keeps the
/// slices.
void place(LabelImage &image, vtkNIFTIImageReader &reader, double unit) {
  vtkMatrix4x4 *form = reader.GetSFormMatrix() ? reader.GetSFormMatrix() : reader.GetQFormMatrix();
  for (int axis = 0; axis < 3; ++axis) {
    image.origin[axis] = form ? unit * form->GetElement(axis, 3) : 0;
    for (int index = 0; index < 3; ++index)
      image.steps[index][axis] = unit * reader.GetDataSpacing()[index] *
                                 (form ? form->GetElement(axis, index) : double(axis == index));
  }
  const Mat3 &steps = image.steps;
  const double squareness = std::abs(determinant(steps)) / (norm(steps[0]) * norm(steps[1]) * norm(steps[2]));
  if (!(squareness > 0.1) || !std::isfinite(norm(image.origin)))
    throw input_error("has voxels without volume or place. Mend pixdim, sform and qform in its header.");
  if (!form)
    image.notes.emplace_back("The image has no orientation, so its indices are taken for x, y and z.");
}

void take_labels(LabelImage &image, vtkNIFTIImageReader &reader) {
  vtkDataArray &values = *reader.GetOutput()->GetPointData()->GetScalars();
  if (values.GetNumberOfComponents() != 1)
    throw input_error("holds colours or vectors. Save one label in each voxel.");
  const bool is_scaled = std::isnormal(reader.GetRescaleSlope());
  const double slope = is_scaled ? reader.GetRescaleSlope() : 1;
  const double intercept = is_scaled ? reader.GetRescaleIntercept() : 0;
  // Programs that spread labels over the range of an integer type leave them a little off.
  const double tolerance = 1e-3 + (std::abs(slope) < 0.1 ? std::abs(slope) : 0);
  image.labels.resize(values.GetNumberOfTuples());
  for (std::size_t voxel = 0; voxel < image.labels.size(); ++voxel) {
    const double value = slope * values.GetComponent(vtkIdType(voxel), 0) + intercept;
    if (std::isnan(value))
      continue;
    if (!(std::abs(value - std::round(value)) < tolerance && std::abs(value) < 1e9))
      throw input_error(
          fmt::format("has the value {:g} at ({:.4g}) mm, which is no label. Give the segmentation "
                      "and not the scan, and resample labels by nearest neighbours.",
                      value, fmt::join((image.position(voxel) / units::mm).entries, ", ")));
    image.labels[voxel] = int(std::lround(value));
  }
}

LabelImage read(const std::filesystem::path &file, std::optional<double> metres_per_unit) {
  if (!std::filesystem::is_regular_file(file))
    throw input_error("is no file. Check the path.");
  const Complaints complaints;
  const vtkNew<vtkNIFTIImageReader> reader;
  const auto check = [&] {
    if (reader->GetErrorCode() != 0 || !complaints.first().empty())
      throw input_error("is cut short, damaged or no NIfTI image; save it again. VTK says: " +
                        complaints.first());
  };
  reader->SetFileName(file.c_str());
  reader->UpdateInformation();
  check();
  check_header(*reader->GetNIFTIHeader(), file);
  reader->Update();
  check();

  LabelImage image;
  reader->GetOutput()->GetDimensions(image.counts.data());
  place(image, *reader, metres_per_unit.value_or(unit_of(*reader->GetNIFTIHeader())));
  take_labels(image, *reader);
  return image;
}

} // namespace

LabelImage read_nifti(const std::filesystem::path &file, std::optional<double> metres_per_unit) {
  try {
    return read(file, metres_per_unit);
  } catch (const Error &error) {
    throw input_error(fmt::format("{} {}", file.string(), error.what()));
  }
}

} // namespace heart_em
