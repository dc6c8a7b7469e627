import os
import shutil

import pytest

from tests.support.browser import phone


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        assert not os.environ.get("CI"), "CI must install chromium and chromium-driver"
        pytest.skip("Chromium and its driver are not installed")
    with phone(tmp_path_factory.mktemp("downloads")) as opened:
        yield opened
