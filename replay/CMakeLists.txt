indaba_program(indaba
  SOURCES
    analyze_command.cpp
    data_options.cpp
    formula_command.cpp
    generate_command.cpp
    import_command.cpp
    main.cpp
    pbo_command.cpp
    replay_command.cpp
    spa_command.cpp
    statarb_command.cpp
    statistics_options.cpp
    sweep_command.cpp
  LINK indaba::analysis indaba::cli indaba::files indaba::report indaba::services indaba::store fmt::fmt)
