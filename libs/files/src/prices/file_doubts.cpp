#include "prices/file_doubts.hpp"

#include <map>

#include <fmt/core.h>

#include "packed/tables_at.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {
namespace {

template <class Test>
void warn_of_first(const PriceFiles& files, Notes& warnings, Test cause_of) {
  std::string first;
  std::size_t more = 0;
  for (const auto& file : files) {
    const std::string cause = cause_of(file);
    if (cause.empty()) continue;
    more += first.empty() ? 0 : 1;
    if (first.empty()) first = fmt::format("{}: {}", file.file().name(), cause);
  }
  if (!first.empty())
    warnings.push_back(more == 0 ? first : fmt::format("{} (and so for {} more)", first, more));
}

std::string letters_of(const InputFile& file) {
  std::string name = lower_case((file.path().parent_path() / name_without_extensions(file.path())).native());
  std::erase_if(name,
                [](char letter) { return is_visible_ascii(letter) ? !is_letter(letter) : letter == ' '; });
  return name;
}

}  // namespace

void warn_of_calendar(const PriceFiles& files, Notes& warnings) {
  warn_of_first(files, warnings, [](const PriceFile& file) { return file.timing().misfit; });
}

void warn_of_shared_symbols(const PriceFiles& files, Notes& warnings) {
  std::map<std::pair<std::string, bool>, const InputFile*> first_files;
  warn_of_first(files, warnings, [&first_files](const PriceFile& file) -> std::string {
    const std::string symbol = file.symbol_from_name();
    const InputFile& first =
        *first_files.try_emplace({symbol, file.is_intraday()}, &file.file()).first->second;
    // 7203/daily.csv and 6758/daily.csv are two stocks, but 2017/daily.csv and 2018/daily.csv are one.
    const bool only_folders_tell = is_named_for_its_data(first.path()) &&
                                   first.path().parent_path() != file.file().path().parent_path() &&
                                   lower_case(symbol) == lower_case(name_without_extensions(first.path()));
    if (symbol.empty() || (letters_of(first) == letters_of(file.file()) && !only_folders_tell)) return {};
    return fmt::format("its name gives the symbol {}, as does {}; if they are different stocks, rename one",
                       symbol, first.name());
  });
}

void warn_of_bar_lengths(const PriceFiles& files, const market::BarGrid& grid, Notes& warnings) {
  const bool by_clock = grid.origin == market::BarGrid::Origin::clock;
  warn_of_first(files, warnings, [by_clock](const PriceFile& file) -> std::string {
    const Timing& timing = file.timing();
    const bool fits = by_clock ? timing.is_on_the_clock : !timing.straddles_the_open;
    if (fits || timing.kind != market::Observation::Kind::bar) return {};
    return fmt::format(
        "its bars are not counted from {}, so each is put in the later bar in which it ends; see "
        "market.bar_origin",
        by_clock ? "midnight" : "the open");
  });
  const bool has_days =
      std::ranges::any_of(files, [](const PriceFile& file) { return !file.timing().period; });
  warn_of_first(files, warnings, [has_days](const PriceFile& file) -> std::string {
    const auto& period = file.timing().period;
    if (!has_days || !period) return {};
    return fmt::format("its bars are {}, but other files' are shorter; its closes are carried in between",
                       period->name);
  });
}

void doubt_weeks_beside_other_dates(const PriceFiles& files, const config::DataSettings& settings,
                                    bool has_memberships, Notes& warnings) {
  const auto guessed = std::ranges::find_if(files, [](const PriceFile& file) {
    return file.timing().period && file.timing().period->may_be_dated_late;
  });
  if (guessed == files.end()) return;
  const auto doubt = [](std::string_view risk) {
    return fmt::format(
        "its dates may mark the start of each week, as most vendors' do, or its end, as pandas' do, and a "
        "wrong "
        "guess would {}; set data.stamp to \"start\" or \"end\"",
        risk);
  };
  if (!settings.signals.empty()) guessed->file().fail(doubt("let data.signals see the future"));
  if (has_memberships) guessed->file().fail(doubt("let universe.members see the future"));
  if (!settings.actions.empty())
    warnings.push_back(
        fmt::format("{}: {}", guessed->file().name(), doubt("apply data.actions a week early")));
}

}  // namespace indaba::files
