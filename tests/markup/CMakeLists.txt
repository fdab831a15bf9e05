indaba_test(markup LABEL unit SOURCES chart_test.cpp LINK indaba::markup rapidcheck)
