#include "files/canonical_csv.hpp"

#include "base/csv_out.hpp"

namespace indaba::files {

void CanonicalCsv::append(std::string& out, const market::Event& event) {
  if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    start_ = *start;
    out += start_.intraday ? "time" : "date";
    out += ",symbol,open,high,low,close,volume\n";
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    session_ = open->session;
  } else if (const auto* slice = std::get_if<market::Slice>(&event)) {
    append_rows(out, market::format_time(slice->end, session_.utc_offset), slice->stock_bars);
  } else if (const auto* close = std::get_if<market::DayClose>(&event);
             close != nullptr && !start_.intraday) {
    append_rows(out, market::format_date(session_.date), close->stock_bars);
  }
}

void CanonicalCsv::append_rows(std::string& out, const std::string& stamp,
                               const std::vector<market::StockBar>& stock_bars) const {
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
    if (!stock_bars[stock].traded()) continue;
    const market::Bar& bar = stock_bars[stock].bar;
    out += stamp;
    out += ',';
    base::append_text(out, start_.symbols[stock]);
    for (const double price : {bar.open, bar.high, bar.low, bar.close}) {
      out += ',';
      base::append_number(out, price);
    }
    out += ',';
    if (volume_is_known_[stock]) base::append_number(out, bar.volume);
    out += '\n';
  }
}

}  // namespace indaba::files
