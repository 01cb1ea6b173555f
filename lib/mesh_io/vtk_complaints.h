#pragma once

#include <string>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkStringOutputWindow.h>

namespace heart_em {

/// Keeps VTK's complaints off the terminal while it lives.
class Complaints {
public:
  Complaints() {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
  }
  ~Complaints() { vtkOutputWindow::SetInstance(nullptr); }

  /// The first one, without the place in VTK's source and the object's address; empty if there is none.
  std::string first() const {
    std::string text = window_->GetOutput();
    text.erase(0, text.find('\n') + 1);
    text = text.substr(0, text.find('\n'));
    if (const auto start = text.find("): "); start != std::string::npos)
      text.erase(0, start + 3);
    std::erase_if(text, [](char c) { return c < ' ' || c > '~'; });
    return text.substr(0, 160);
  }

private:
  vtkNew<vtkStringOutputWindow> window_;
};

} // namespace heart_em
