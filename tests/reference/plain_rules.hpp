#pragma once

#include "reference/plain_chart.hpp"

namespace indaba::reference {

enum class Call { hold, buy, sell };

/// A rule's call on one stock at bar `t`.
using Caller = std::function<Call(int t)>;

bool takes_two_lookbacks(const std::string& rule);
bool is_portfolio_rule(const std::string& rule);

/// A built-in signal rule. It refers to the chart, and must be made again if the chart's past changes.
Caller signal_rule(const std::string& rule, int n1, int n2, double acceleration_offset, const Chart& chart);

/// `returns` holds the last `n` of each of the cluster's stocks.
Vector zbcrp(const Matrix& returns, double shrinkage);
/// The controls that follow `h`. `returns` holds the last `2n` of each of the cluster's stocks.
Vector anticor(Vector h, const Matrix& returns);

}  // namespace indaba::reference
