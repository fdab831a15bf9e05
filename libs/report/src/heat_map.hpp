#pragma once

#include "analysis/ranking.hpp"
#include "markup/html.hpp"

namespace indaba::report {

/// The Sharpe ratio by the values of each pair of axes, as tables.
markup::Html heat_maps(const analysis::Ranking& ranking);

}  // namespace indaba::report
