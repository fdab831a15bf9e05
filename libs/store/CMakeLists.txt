indaba_library(store
  SOURCES
    src/backup.cpp
    src/controls_file.cpp
    src/database.cpp
    src/export.cpp
    src/file_identity.cpp
    src/folder_lock.cpp
    src/journal.cpp
    src/result_store.cpp
    src/results.cpp
    src/results_reader.cpp
    src/run_folder.cpp
    src/run_in_memory.cpp
    src/run_settings.cpp
    src/run_summary.cpp
    src/setting_changes.cpp
    src/settings_guard.cpp
    src/staged_folder.cpp
    src/step_files.cpp
    src/summary_text.cpp
    src/text_file.cpp
    src/unfinished_output.cpp
  PUBLIC indaba::config indaba::wire
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json SQLite::SQLite3 Threads::Threads)
