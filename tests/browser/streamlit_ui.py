"""Every selector of the tests that rests on Streamlit's own markup. A test checks each name."""


def _test_id(name):
    return f'[data-testid="{name}"]'


IDLE_APP = _test_id("stApp") + '[data-test-script-state="notRunning"]'
CONNECTED_APP = _test_id("stApp") + '[data-test-connection-state="CONNECTED"]'
ELEMENT = _test_id("stElementContainer")
ALERT = _test_id("stAlert")
DATA_FRAME = _test_id("stDataFrame")
MARKDOWN = _test_id("stMarkdown")
SELECT_BOX = _test_id("stSelectbox")
TABLE = _test_id("stTable")
CHART = _test_id("stPlotlyChart")
EXCEPTION = _test_id("stException")
PROGRESS = _test_id("stProgress")
STILL_LOADING = _test_id("stSkeleton")
UPLOADING = _test_id("stFileChipIconSpinner")
