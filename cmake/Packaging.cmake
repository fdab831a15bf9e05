# What is installed besides the programs, and the Debian package of it all.
install(FILES deploy/indaba-ingest.service deploy/indaba-learner.service deploy/indaba-backup.service
              deploy/indaba-backup.timer DESTINATION lib/systemd/system)
install(FILES deploy/indaba.sysusers DESTINATION lib/sysusers.d RENAME indaba.conf)
install(DIRECTORY deploy examples DESTINATION ${CMAKE_INSTALL_DATADIR}/indaba USE_SOURCE_PERMISSIONS
        PATTERN "*.service" EXCLUDE PATTERN "*.timer" EXCLUDE PATTERN "*.sysusers" EXCLUDE PATTERN "__pycache__" EXCLUDE)
# The examples find indaba.live here, unless the Python package is installed.
install(DIRECTORY python/indaba DESTINATION ${CMAKE_INSTALL_DATADIR}/indaba/python FILES_MATCHING PATTERN "*.py"
        PATTERN "__pycache__" EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Indaba maintainers")
set(CPACK_PACKAGE_DESCRIPTION "It backtests, analyses and paper-trades a mixture of technical trading experts.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, tzdata")
include(CPack)
