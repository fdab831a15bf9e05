add_library(indaba_model INTERFACE)
add_library(indaba::model ALIAS indaba_model)
target_include_directories(indaba_model INTERFACE include)
target_link_libraries(indaba_model INTERFACE indaba::market)
