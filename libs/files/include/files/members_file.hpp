#pragma once

#include <filesystem>
#include <vector>

#include "config/data_settings.hpp"
#include "market/membership.hpp"

namespace indaba::files {

/// The rows of a file of `symbol,from,to`, in its order and with plain symbols. A stock that data.actions
/// renames is listed under each of its names. Bad input throws InputError.
std::vector<market::Membership> read_members(const std::filesystem::path& path,
                                             const config::DataSettings& settings);

}  // namespace indaba::files
