#include "schema.hpp"

namespace indaba::config {

void add_account_keys(Schema& schema, Config& config) {
  schema.add("account.capital", config.account.capital, {1, 1e13});
}

}  // namespace indaba::config
