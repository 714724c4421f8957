"""A real browser, for the tests of pages."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from support import DESKTOP, PHONE


@pytest.fixture(scope="session")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        pytest.skip("there is no Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def open_page(browser):
    """Opens a file, and gives Playwright's page. At a phone's width it has a touch screen.

    The test fails if a script does, if a dialog opens, or if the page asks for anything but itself
    and the addresses that start with `may_load`. Such a request is stopped before it is sent.
    """
    contexts, faults = [], []

    def opened(file, width=DESKTOP, may_load=(), **options):
        def guard(route):
            if route.request.url == file.as_uri() or route.request.url.startswith(may_load):
                route.continue_()
            else:
                faults.append(f"a request for {route.request.url}")
                route.abort()

        def dismiss(dialog):
            faults.append(f"a dialog that says {dialog.message}")
            dialog.dismiss()

        on_phone = width <= PHONE
        size = {"width": width, "height": 844}
        context = browser.new_context(
            viewport=size, is_mobile=on_phone, has_touch=on_phone, **options
        )
        contexts.append(context)
        context.route(lambda _: True, guard)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"a script's error: {error}"))
        page.on("dialog", dismiss)
        page.goto(file.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults
