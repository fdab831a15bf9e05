indaba_test(analysis LABEL service
  SOURCES
    analysis_test.cpp
    books_test.cpp
    sweep_test.cpp
    workers_test.cpp
  LINK indaba::analysis fmt::fmt)
