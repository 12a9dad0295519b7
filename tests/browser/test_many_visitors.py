"""Ten visitors at once on one server, each with data of their own."""

import io
from contextlib import ExitStack

import pandas as pd
from playwright.sync_api import expect

from cmsc_app.study.opening import file_study
from cmsc_core._explaining import headline
from cmsc_core._reading import APP_DEFAULTS, Source
from cmsc_core._weighting import Weighting
from tests.browser.driving import PATIENCE_MS, listen_to_messages, settle, upload, visit
from tests.browser.explore_driving import (
    CLUSTERS,
    blobs_csv,
    download,
    press,
    slider,
    verdict,
)


def test_ten_visitors_moving_sliders_each_get_their_own_answers(browser, app_url):
    # One name and much the same bytes, so that only a digest of all of them tells the files apart.
    files = [blobs_csv([(0, 0), (20, 0), (9, 15), (40, 9 + i)], 30 + i) for i in range(10)]
    studies = [file_study(Source("my data.csv", file), APP_DEFAULTS, Weighting()) for file in files]
    with ExitStack() as stack:
        pages = [stack.enter_context(browser.new_context()).new_page() for _ in files]
        for page, file in zip(pages, files, strict=True):
            listen_to_messages(page.context)
            visit(page, f"{app_url}/?sample=small-tree")
            upload(page, "my data.csv", file)
        for key, k in [("Home", 1), ("ArrowRight", 2), ("ArrowRight", 3), ("End", 20)]:
            for page in pages:
                slider(page, CLUSTERS).press(key)
            for page, study in zip(pages, studies, strict=True):
                right = headline(study.asking(n_clusters=k).answer())
                expect(verdict(page)).to_contain_text(right, timeout=PATIENCE_MS)
        for page, study in zip(pages, studies, strict=True):
            settle(page)
            press(page, "Take away", "tab")
            rows = pd.read_csv(io.BytesIO(download(page, "Rows as CSV")))
            assert (
                rows["cluster"].tolist()
                == study.asking(n_clusters=20).answer().best.labels.tolist()
            )
