"""Reads a page's forms as a browser does, with a parser that the product does not use."""

from dataclasses import dataclass, field
from html.parser import HTMLParser
from urllib.parse import urljoin


@dataclass
class Form:
    page: str
    address: str
    values: dict = field(default_factory=dict)
    # Each button's address, and what it adds to the values.
    buttons: list = field(default_factory=list)
    required: list = field(default_factory=list)
    passwords: list = field(default_factory=list)

    def send(self, client, address=None, *, follow=False, headers=None, **typed):
        headers = {"Referer": f"http://testserver{self.page}"} | (headers or {})
        data = self.values | typed
        return client.post(address or self.address, data, follow=follow, headers=headers)


class _Reader(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.page, self.forms, self.form, self.select, self.area = page, [], None, None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, kind, value = given.get("name"), given.get("type"), given.get("value") or ""
        if tag == "form" and given.get("method") == "post":
            self.form = Form(self.page, urljoin(self.page, given.get("action", "")))
            self.forms.append(self.form)
        if not self.form or "disabled" in given:
            return
        if kind == "submit" or (tag == "button" and not kind):
            address = urljoin(self.form.address, given.get("formaction", ""))
            self.form.buttons.append((address, {name: value} if name else {}))
        elif tag == "select":
            self.select = name
        elif tag == "option" and self.select:
            if "selected" in given or self.select not in self.form.values:
                self.form.values[self.select] = [value]
        elif tag == "textarea":
            self.area, self.form.values[name] = name, [""]
        elif tag == "input" and name and kind != "file":
            if kind not in ("checkbox", "radio"):
                self.form.values.setdefault(name, []).append(value)
            elif "checked" in given:
                self.form.values.setdefault(name, []).append(value or "on")
        if "required" in given and tag != "select" and not value:
            self.form.required.append(name)
        if kind == "password":
            self.form.passwords.append(name)

    def handle_data(self, data):
        if self.area:
            self.form.values[self.area] = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        if tag == "form":
            self.form = None
        if tag in ("select", "textarea"):
            self.select = self.area = None


def forms_of(response):
    reader = _Reader(response.wsgi_request.get_full_path())
    if response.get("Content-Type", "").startswith("text/html"):
        reader.feed(response.text)
    return reader.forms


def main_form(response):
    """The page's last form, which comes after those of the top bar and the messages."""
    return forms_of(response)[-1]


def form_with(response, name):
    return next(form for form in forms_of(response) if name in form.values)
