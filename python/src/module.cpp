#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "bindings.hpp"
#include "config/version.hpp"

namespace indaba::python {
namespace {

py::object to_python(const store::Labels& labels) {
  return py::make_tuple(py::array(std::ssize(labels.codes()), labels.codes().data()), labels.texts());
}

template <class Number>
py::object to_python(const std::vector<Number>& numbers) {
  return py::array(std::ssize(numbers), numbers.data());
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const py::object type = py::module_::import("indaba").attr("InputError");
    PyErr_SetString(type.ptr(), base::printable_error(error.what()).c_str());
  } catch (const std::filesystem::filesystem_error& error) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), base::printable(error.what())).ptr());
  }
}

}  // namespace

py::dict columns_of(const store::ResultTable& table) {
  py::dict columns;
  for (const auto& [name, cells] : table)
    columns[py::str(name)] = std::visit([](const auto& held) { return to_python(held); }, cells);
  return columns;
}

}  // namespace indaba::python

PYBIND11_MODULE(_core, module) {
  using namespace indaba::python;
  py::register_local_exception_translator(translate);
  module.attr("__version__") = indaba::config::version();
  bind_requests(module);
  bind_prices(module);
  bind_runs(module);
  bind_statistics(module);
}
