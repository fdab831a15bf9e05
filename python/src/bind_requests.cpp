// What every call is given: a configuration, the frames that stand for its files, and a watch.

#include "bindings.hpp"
#include "config/config.hpp"
#include "csv_text.hpp"

namespace indaba::python {
namespace {

using Texts = std::pair<Array<std::int64_t>, std::vector<std::string>>;

/// Holds the columns as the file `name`.
void hold(Watch& watch, config::Config& config, const std::string& name, const std::string& header,
          const std::vector<std::variant<Texts, Array<double>>>& given) {
  std::vector<FrameColumn> columns;
  for (const auto& column : given) {
    const auto* texts = std::get_if<Texts>(&column);
    columns.push_back(texts != nullptr ? FrameColumn{{}, values_of(texts->first), texts->second}
                                       : FrameColumn{values_of(std::get<Array<double>>(column))});
  }
  const py::gil_scoped_release released;
  config.data.in_memory[name] = std::make_shared<const std::string>(csv_text(header, columns, watch));
}

}  // namespace

void bind_requests(py::module_& module) {
  py::class_<Watch>(module, "Watch").def(py::init()).def("latest", &Watch::latest).def("stop", &Watch::stop);
  py::class_<config::Config>(module, "Config")
      .def(py::init(&config::load), "file"_a, "overrides"_a)
      .def_property_readonly("zone",
                             [](const config::Config& self) { return config::zone_name(self.market); })
      .def_property_readonly("names_columns",
                             [](const config::Config& self) { return !self.data.columns.empty(); });
  module.def("hold", hold, "watch"_a, "config"_a, "name"_a, "header"_a, "columns"_a);
}

}  // namespace indaba::python
