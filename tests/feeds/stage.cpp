#include "stage.hpp"

#include <sstream>

#include <fmt/format.h>

#include "market/synthetic.hpp"

namespace indaba::test {
namespace {

using namespace std::chrono_literals;

std::string calendar_of(const Play& play) { return play.kind == "alpaca" ? "XNYS" : "XJSE"; }

std::string csv_row(const std::string& when, const std::string& symbol, const market::Bar& bar,
                    double unit = 1) {
  return fmt::format("{},{},{},{},{},{},{}\n", when, symbol, bar.open / unit, bar.high / unit, bar.low / unit,
                     bar.close / unit, bar.volume);
}

}  // namespace

Stage::Stage(Play play) : calendar(config::load_calendar({calendar_of(play)})), play_(std::move(play)) {
  // Nothing here may go through a proxy that the machine has.
  for (const char* name : {"https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY", "no_proxy", "NO_PROXY"})
    unsetenv(name);
  write_files();
  folder.write("key", kFeedKey + "\n");
  folder.write("secret", kFeedSecret + "\r\n");
  url = fmt::format("{}://127.0.0.1:{}", play_.kind == "push" ? "tcp" : "http", free_port());
}

void Stage::write_files() {
  market::SyntheticMarket synthetic(calendar, market::parse_date(play_.first_day).value(), 4, 11);
  for (const auto& stock : synthetic.stocks()) symbols.push_back(stock.symbol);
  const auto& zone = calendar.zone();
  std::string bars = "time,symbol,open,high,low,close,volume\n";
  std::string served = bars;
  std::string daily = "date,symbol,open,high,low,close,volume\n";
  std::string hours = "date,open,close\n";
  for (int day = 0; day < play_.days; ++day) {
    auto observations = synthetic.next_day();
    const market::Session session = calendar.session_from(zone.date_at(observations.back().time));
    const std::string date = market::format_date(session.date);
    hours += fmt::format("{},{},{}\n", date, zone.format(session.open), zone.format(session.close));
    for (auto& seen : observations) {
      if (play_.edit && !play_.edit(seen)) continue;
      const std::string& symbol = symbols[seen.stock];
      if (seen.kind == market::Observation::Kind::daily) {
        daily += csv_row(date, symbol, seen.bar);
      } else if (day >= play_.history_days) {
        const bool in_rand = calendar.price_unit().is_minor() && day + 1 == play_.days && seen.stock == 1 &&
                             (seen.time - session.open) / 1h == 1;
        bars += csv_row(zone.format(seen.time), symbol, seen.bar);
        served += csv_row(zone.format(seen.time), symbol, seen.bar, in_rand ? 100 : 1);
      }
    }
  }
  std::string actions = "date,symbol,split,dividend\n";
  for (const auto& action : play_.actions) {
    actions += fmt::format("{},{},{},{}\n", market::format_date(action.ex_date), symbols[action.stock],
                           action.split, action.dividend);
  }
  folder.write("bars.csv", bars);
  folder.write("served.csv", served);
  folder.write("daily.csv", daily);
  folder.write("hours.csv", hours);
  folder.write("actions.csv", actions);
}

void Stage::serve(const Words& options) {
  const std::string zone = play_.kind == "alpaca" ? "America/New_York" : "Africa/Johannesburg";
  vendor_ = std::make_unique<Process>(
      Words{"/usr/bin/python3", "-B", source_file("tests/feeds/vendors/server.py"), play_.kind, "--zone",
            zone, "--bars", folder / "served.csv", "--daily", folder / "daily.csv", "--hours",
            folder / "hours.csv", "--actions", folder / "actions.csv"} +
      options);
  if (!eventually([this] { return vendor_->out().ends_with('\n') || vendor_->poll(); }) || vendor_->poll()) {
    throw std::runtime_error("the mock vendor did not start: " + vendor_->err());
  }
  url = fmt::format("http://127.0.0.1:{}", std::stoi(vendor_->out()));
}

void Stage::serve_tls(const std::string& name, const Words& options) {
  const Outcome made = run({"openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-days", "2", "-subj",
                            "/CN=" + name, "-addext", "subjectAltName=DNS:" + name, "-keyout",
                            folder / "tls.key", "-out", folder / "ca.pem"});
  if (made.status != 0) throw std::runtime_error("no certificate was made: " + made.err);
  serve(options + Words{"--tls", folder.write("tls.pem",
                                              read_file(folder / "ca.pem") + read_file(folder / "tls.key"))});
  url = "https://localhost" + url.substr(url.rfind(':'));
  tls_settings_ = {"feed.ca_file=" + (folder / "ca.pem").string()};
}

Words Stage::backtest() const {
  Words words{"market.calendar=" + calendar_of(play_), "data.daily=" + (folder / "daily.csv").string()};
  if (play_.history_days < play_.days) words.push_back("data.bars=" + (folder / "bars.csv").string());
  if (!play_.actions.empty()) words.push_back("data.actions=" + (folder / "actions.csv").string());
  return words;
}

Words Stage::live(const std::string& from, const std::string& until) const {
  return tls_settings_ + Words{"market.calendar=" + calendar_of(play_),
                               "feed.kind=" + play_.kind,
                               "feed.url=" + url,
                               fmt::format("feed.symbols=[\"{}\"]", fmt::join(symbols, "\", \"")),
                               fmt::format("feed.history_days={}", play_.history_days),
                               "feed.key_file=" + (folder / "key").string(),
                               "feed.secret_file=" + (folder / "secret").string(),
                               "feed.rehearse_from=" + spelled(from),
                               "feed.rehearse_until=" + spelled(until)};
}

market::Timestamp Stage::at(const std::string& wall_time) const {
  return calendar.zone().to_utc(
      market::WallTime{market::parse_time(wall_time + ":00Z").value().time_since_epoch()});
}

std::vector<Stage::Request> Stage::requests() const {
  std::istringstream lines(vendor_->out());
  std::vector<Request> all;
  std::int64_t number = 0;
  lines >> number;  // The port.
  for (std::string path, fault; lines >> number >> path >> fault;) {
    all.push_back({market::Timestamp{std::chrono::seconds{number}}, path, fault});
  }
  return all;
}

}  // namespace indaba::test
