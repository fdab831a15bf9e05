#pragma once

#include "reference/plain_chart.hpp"
#include "reference/plain_syntax.hpp"

namespace indaba::reference {

/// A formula's value on each chart. The lines refer to the charts, and must be made again if their past
/// changes.
std::vector<Line> formula_lines(const Term& formula, int n, int n2, const std::vector<Chart>& charts);

/// The language's `demean`, of values that are all defined.
Vector demeaned(Vector x);

}  // namespace indaba::reference
