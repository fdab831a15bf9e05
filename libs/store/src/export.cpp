#include "base/error.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"
#include "store/results_reader.hpp"
#include "store/run_folder.hpp"

namespace indaba::store {

bool export_run(const std::filesystem::path& state, RunFolder& folder) {
  ResultsReader results(state / kResultsFile);
  const StreamPosition progress = results.progress();
  if (!progress.controls) throw InputError(state.string() + " holds no decision yet");
  for (const auto& command : results.settings().commands) folder.record_command(command);
  results.read_into(folder);

  std::string provenance;
  const bool has_journal = std::filesystem::exists(state / kJournalFile);
  if (has_journal) {
    Journal journal(state / kJournalFile, Journal::Use::reading);
    journal.require(progress);
    provenance = journal.note("provenance").value_or("");
    journal.copy_to(folder.journal_file(), progress.event);
  }
  folder.finish(results.settings().first, provenance);
  return has_journal;
}

}  // namespace indaba::store
