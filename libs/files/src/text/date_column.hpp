#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

#include "text/spelling.hpp"

namespace indaba::files {

/// Follows one of a table's columns of dates, without needing to know its order of day and month.
class DateColumn {
 public:
  struct Fault {
    std::uint64_t line = 0;
    std::string cause;
  };

  explicit DateColumn(std::size_t column) : column_(column) {}

  void see(const RowReader& row);

  /// Whether a date follows a blank, as when only some rows have one.
  bool is_sparse() const { return is_sparse_; }
  /// The first row that has no date, or one that is out of order.
  const std::optional<Fault>& fault() const { return fault_; }
  bool is_newest_first() const;

 private:
  struct Reading {
    void see(const Moment& moment);
    /// By days, since a clock may go back an hour.
    bool has_turned() const { return day_rises && day_falls; }

    config::DateOrder order;
    bool readable = true;
    bool rises = false;
    bool falls = false;
    bool day_rises = false;
    bool day_falls = false;
    std::optional<Moment> last;
  };

  template <class Test>
  bool any_reading(Test test) const;

  std::size_t column_;
  std::array<Reading, 3> readings_{
      {{config::DateOrder::dmy}, {config::DateOrder::mdy}, {config::DateOrder::ymd}}};
  bool has_blank_ = false;
  bool is_sparse_ = false;
  std::optional<Fault> fault_;
};

/// Goes by the first column that dates every row in order. If those that should do so all fail, it throws
/// InputError.
bool are_newest_first(std::span<const DateColumn> columns, const InputFile& file);

}  // namespace indaba::files
