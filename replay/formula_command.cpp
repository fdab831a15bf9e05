#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>
#include <utility>

#include <fmt/core.h>

#include "base/csv_out.hpp"
#include "commands.hpp"
#include "data_options.hpp"
#include "files/formula_values.hpp"
#include "formula/bounds.hpp"

namespace indaba::replay {
namespace {

struct FormulaOptions {
  std::string expression;
  DataOptions data;
  formula::Lookbacks lookbacks;
};

void print_row(const files::FormulaRow& row, bool is_first) {
  std::string text = !is_first ? "" : row.bar_end ? "time,symbol,value\n" : "date,symbol,value\n";
  const std::string stamp = row.bar_end ? market::format_time(*row.bar_end, row.session.utc_offset)
                                        : market::format_date(row.session.date);
  for (std::size_t stock = 0; stock < row.values.size(); ++stock) {
    text.append(stamp).push_back(',');
    base::append_text(text, row.symbols[stock]);
    text += ',';
    if (!std::isnan(row.values[stock])) base::append_number(text, row.values[stock]);
    text += '\n';
  }
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    throw std::runtime_error("cannot write to stdout");
  }
}

void require_lookback(const formula::Formula& expression, const std::string& name, int value) {
  for (const auto& term : expression.terms()) {
    if (value > 0 || term.kind != formula::Term::Kind::name || term.word != name) continue;
    expression.refuse(term.place, fmt::format("`{0}` has no value here; give it one with --{0}", name));
  }
}

int run_formula(const FormulaOptions& options, const cli::ConfigSource& source) {
  const formula::Formula expression(options.expression, "");
  require_lookback(expression, "n", options.lookbacks.n);
  require_lookback(expression, "n2", options.lookbacks.n2);
  bool is_first = true;
  const auto notes = files::evaluate_formula(
      expression, options.lookbacks, options.data.load(source),
      [&is_first](const files::FormulaRow& row) { print_row(row, std::exchange(is_first, false)); });
  std::fflush(stdout);
  for (const auto& note : notes) fmt::print(stderr, "{}\n", note);
  return 0;
}

}  // namespace

std::vector<char*> with_formula_last(std::vector<char*> words) {
  if (words.size() < 3 || std::string_view{words[1]} != "formula") return words;
  for (auto word = words.begin() + 2; word != words.end() && std::string_view{*word} != "--"; ++word) {
    const std::string_view text = *word;
    const std::string_view before = word[-1];
    const bool is_value =
        before.starts_with("--") && before != "--strict" && before.find('=') == std::string_view::npos;
    if (is_value || !text.starts_with('-') || text.starts_with("--") || text == "-h") continue;
    static char end_of_options[] = "--";
    std::rotate(word, word + 1, words.end());
    words.insert(words.end() - 1, end_of_options);
    break;
  }
  return words;
}

void add_formula(cli::Program& program) {
  const auto options = std::make_shared<FormulaOptions>();
  auto& command = program.command("formula", "Print a formula's value for every stock and bar, as CSV")
                      .option("EXPRESSION", options->expression, "A formula, in quotes")
                      .required();
  options->data.add_to(command);
  command.option("--n", options->lookbacks.n, "The value of n")
      .within(1, formula::kMaxWindow)
      .option("--n2", options->lookbacks.n2, "The value of n2")
      .within(1, formula::kMaxWindow)
      .with_config()
      .examples({"indaba formula '-rank(delta(close, 5) / close)' --daily yahoo_downloads",
                 "indaba formula 'close > sma(close, n)' --n 20 --config market/case.toml",
                 "indaba formula 'zscore(forecast)' --daily prices.csv --set data.signals=forecasts.csv"})
      .does([options](const cli::ConfigSource& source) { return run_formula(*options, source); });
}

}  // namespace indaba::replay
