"""What a member of staff does with a page."""

import re

from playwright.sync_api import expect


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).first.click()


def follow(scope, name):
    scope.get_by_role("link", name=name, exact=True).last.click()


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"main [name='{name}']").fill(str(value))


def pick(page, name, typed):
    """Choose from a type-ahead by keyboard."""
    box = page.locator(f"select[name='{name}'] + .ts-wrapper")
    box.locator("input").focus()
    page.keyboard.type(typed)
    expect(box.locator(".option")).to_have_count(1)
    expect(box.locator(".option.active")).to_be_visible()
    page.keyboard.press("Enter")
    expect(box.locator(".item")).to_have_count(1)


def row(page, text):
    return page.get_by_role("row").filter(has_text=re.compile(re.escape(text)))


def shows(page, text):
    expect(page.locator("body")).to_contain_text(text)


def scan(page, code):
    expect(page.locator("#scan")).to_be_focused()
    page.wait_for_load_state()
    page.keyboard.type(f"{code}\n")
    expect(page.locator("form.scan")).to_have_attribute("aria-busy", "false")
