#pragma once

// indaba._core. Its Python signatures are in python/indaba/_core.pyi, and the package checks the arguments.

#include <span>
#include <string>
#include <tuple>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "store/result_table.hpp"
#include "watch.hpp"

namespace indaba::python {

namespace py = pybind11;
using py::literals::operator""_a;  // NOLINT(misc-unused-using-decls): the sources that include this use it.

/// For a function that touches no Python object.
using WithoutGil = py::call_guard<py::gil_scoped_release>;

template <class Value>
using Array = py::array_t<Value, py::array::c_style | py::array::forcecast>;

template <class Value>
std::span<const Value> values_of(const Array<Value>& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

/// Each column by name: an array, or for text a pair of its codes and its distinct texts. Needs the GIL.
py::dict columns_of(const store::ResultTable& table);

void bind_requests(py::module_& module);
void bind_prices(py::module_& module);
void bind_runs(py::module_& module);
void bind_statistics(py::module_& module);

}  // namespace indaba::python
