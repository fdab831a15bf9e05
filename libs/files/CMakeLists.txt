indaba_library(files
  SOURCES
    src/csv_out.cpp
    src/event_reader.cpp
    src/history.cpp
    src/provenance.cpp
    src/symbols.cpp
  PUBLIC indaba::config indaba::mend
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json OpenSSL::Crypto ZLIB::ZLIB)
