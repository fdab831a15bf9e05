#pragma once

namespace indaba::stats {

/// The standard normal distribution function, and its inverse on (0, 1).
double normal_cdf(double x);
double normal_quantile(double probability);

}  // namespace indaba::stats
