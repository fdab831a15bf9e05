#include "schema.hpp"

namespace indaba::config {

void add_service_keys(Schema& schema, Config& config) {
  auto& bus = config.bus;
  schema.add("bus.market", bus.market);
  schema.add("bus.recovery", bus.recovery);
  schema.add("bus.controls", bus.controls);
  schema.add("bus.admin", bus.admin);
  schema.add("bus.logs", bus.logs);
  schema.add("bus.curve", bus.curve);
  schema.add("bus.secret_key_file", bus.secret_key_file);
  schema.add("bus.allowed_keys_file", bus.allowed_keys_file);
  schema.add("bus.ingest_public_key", bus.ingest_public_key);
  schema.add("bus.learner_public_key", bus.learner_public_key);

  auto& monitor = config.monitor;
  schema.add("monitor.learner_http", monitor.learner_http);
  schema.add("monitor.ingest_http", monitor.ingest_http);
  schema.add_choice("monitor.log_level", monitor.log_level, {"debug", "info", "warning", "error"});
}

}  // namespace indaba::config
