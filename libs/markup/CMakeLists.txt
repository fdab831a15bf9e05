indaba_library(markup
  SOURCES src/chart.cpp src/html.cpp src/scale.cpp
  PUBLIC indaba::market indaba::stats fmt::fmt)
indaba_embed(indaba_markup src/chart.css)
