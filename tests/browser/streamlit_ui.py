"""Every selector of the tests that rests on Streamlit's own markup."""


def _test_id(name):
    return f'[data-testid="{name}"]'


IDLE_APP = _test_id("stApp") + '[data-test-script-state="notRunning"]'
CONNECTED_APP = _test_id("stApp") + '[data-test-connection-state="CONNECTED"]'
ELEMENT = _test_id("stElementContainer")
CHART = _test_id("stPlotlyChart")
EXCEPTION = _test_id("stException")
PROGRESS = _test_id("stProgress")
UPLOADING = _test_id("stFileChipIconSpinner")
