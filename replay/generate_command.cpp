#include <fstream>
#include <map>

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "market/synthetic.hpp"
#include "store/staged_folder.hpp"
#include "store/text_file.hpp"

namespace indaba::replay {
namespace {

constexpr double kMostGeneratedRows = 2e8;
constexpr std::string_view kCaseHeading = "# A synthetic market";

struct GenerateOptions {
  std::filesystem::path out;
  int seed = 1;
  int days = 120;
  int stocks = 20;
  double reversion = 0;
  bool daily = false;
};

void write_case(const std::filesystem::path& path, const GenerateOptions& options,
                const market::SyntheticMarket& market, const config::Config& config) {
  std::map<std::string, std::vector<std::string>> sectors;
  for (const auto& stock : market.stocks()) sectors[stock.sector].push_back(stock.symbol);
  store::TextFile file(path);
  std::string& text = file.buffer() =
      fmt::format("{}: indaba generate --seed {} --days {} --stocks {}{}", kCaseHeading, options.seed,
                  options.days, options.stocks, options.daily ? " --daily" : "");
  if (options.reversion > 0)
    text += fmt::format(" --reversion {}\n# Its edge was planted, and says nothing of any real market.",
                        options.reversion);
  text += fmt::format("\n[market]\ncalendar = {}\n\n[data]\n{}daily = \"daily.csv\"\n\n[clusters]\n",
                      config::flatten(config).at("market.calendar"),
                      options.daily ? "" : "bars = \"bars.csv\"\n");
  for (const auto& [sector, symbols] : sectors)
    file.buffer() += fmt::format("{} = [\"{}\"]\n", sector, fmt::join(symbols, "\", \""));
  file.close();
}

/// Real data is often called bars.csv too.
void refuse_to_overwrite_data(const std::filesystem::path& folder) {
  std::string heading;
  std::getline(std::ifstream{folder / "case.toml"}, heading);
  if (heading.starts_with(kCaseHeading)) return;
  for (const char* name : {"bars.csv", "daily.csv", "case.toml"}) {
    if (std::filesystem::exists(folder / name)) {
      throw InputError((folder / name).string() + " exists and was not generated; use another folder");
    }
  }
}

int generate(const GenerateOptions& options, const config::Config& config) {
  if (96.0 * options.days * options.stocks > kMostGeneratedRows) {
    throw InputError(fmt::format("--days times --stocks would make more than the limit of {:.0f} rows",
                                 kMostGeneratedRows));
  }
  refuse_to_overwrite_data(options.out);
  const auto calendar = config::load_calendar(config.market);
  market::SyntheticMarket market(calendar, config.data.from.value_or(market::make_date(2024, 1, 8)),
                                 options.stocks, options.seed, {options.reversion, options.daily});
  store::StagedFolder folder(options.out);
  std::optional<store::TextFile> bars;
  if (!options.daily) bars.emplace(folder / "bars.csv").buffer() = "time,symbol,open,high,low,close,volume\n";
  store::TextFile daily(folder / "daily.csv");
  daily.buffer() = "date,symbol,open,high,low,close,volume\n";
  for (int day = 0; day < options.days; ++day) {
    for (const auto& seen : market.next_day()) {
      const bool is_daily = seen.kind == market::Observation::Kind::daily;
      if (!is_daily && !bars) continue;
      const std::string time = calendar.zone().format(seen.time);
      const market::Bar& bar = seen.bar;
      fmt::format_to(std::back_inserter((is_daily ? daily : *bars).buffer()), "{},{},{},{},{},{},{}\n",
                     is_daily ? time.substr(0, 10) : time, market.stocks()[seen.stock].symbol, bar.open,
                     bar.high, bar.low, bar.close, bar.volume);
    }
  }
  if (bars) bars->close();
  daily.close();
  write_case(folder / "case.toml", options, market, config);
  folder.publish("case.toml", {"bars.csv"});
  fmt::print(
      "Wrote {} days of {} synthetic stocks{}. To backtest them: indaba replay --config {} --out run\n",
      options.days, options.stocks, options.reversion > 0 ? ", with a planted edge" : "",
      base::printable((options.out / "case.toml").string()));
  return 0;
}

}  // namespace

void add_generate(cli::Program& program) {
  static GenerateOptions options;
  program.command("generate", "Write a synthetic JSE-like market, with its case.toml")
      .option("--out", options.out, "The folder for bars.csv, daily.csv and case.toml")
      .required()
      .option("--seed", options.seed, "The same seed gives the same market")
      .option("--days", options.days, "Trading days")
      .within(1, 25'000)
      .option("--stocks", options.stocks, "Stocks, in three sectors")
      .within(1, 2000)
      .option("--reversion", options.reversion,
              "Plant an edge: undo this share of each stock's own move over the next five bars")
      .within(0, 1)
      .flag("--daily", options.daily, "Write daily bars alone; a reversion then takes five days")
      .examples({"indaba generate --out market",
                 "indaba generate --out edge --daily --days 1500 --reversion 0.3",
                 "indaba generate --out big --seed 7 --days 250 --stocks 40",
                 "indaba generate --out us --set market.calendar=XNYS --set data.from=2025-01-02"})
      .does([](const cli::ConfigSource& source) { return generate(options, source.load()); });
}

}  // namespace indaba::replay
