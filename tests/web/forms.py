"""A page's forms, and what a browser would send for each."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

NOT_SENT = ("button", "reset", "submit")


@dataclass
class Control:
    tag: str
    attributes: dict
    # Of a select, the values of its options; of a textarea, its text.
    options: list = field(default_factory=list)
    chosen: list = field(default_factory=list)

    @property
    def kind(self):
        return self.attributes.get("type", "submit" if self.tag == "button" else self.tag)

    def values(self, typed):
        """What is there, and `typed(name, kind)` where a person would have to fill something in."""
        given, name = self.attributes, self.attributes["name"]
        if self.kind in ("checkbox", "radio"):
            is_on = "checked" in given or "required" in given or typed(name, self.kind)
            return [given.get("value", "on")] if is_on else []
        if self.tag == "select":
            offered = [each for each in self.options if each or "required" not in given]
            wanted = typed(name, "select")
            return self.chosen or ([wanted] if wanted in offered else offered[:1])
        value = "".join(self.chosen) or given.get("value", "")
        return [value or typed(name, self.kind, "required" in given) or ""]


@dataclass
class Form:
    attributes: dict
    controls: list = field(default_factory=list)

    @property
    def buttons(self):
        return [c for c in self.controls if c.kind == "submit" and "disabled" not in c.attributes]

    def data(self, button, typed):
        sent = {}
        for control in self.controls:
            name = control.attributes.get("name")
            if name and control is button:
                sent.setdefault(name, []).append(control.attributes.get("value", ""))
            elif name and control.kind not in NOT_SENT and "disabled" not in control.attributes:
                sent.setdefault(name, []).extend(control.values(typed))
        return sent


class Forms(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found, self._form, self._open, self._templates = [], None, None, 0
        self._option = None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        self._templates += tag == "template"
        if self._templates:
            return
        if tag == "form":
            self.found.append(form := Form(given))
            self._form = form
        elif self._form and tag in ("input", "select", "textarea", "button"):
            self._form.controls.append(control := Control(tag, given))
            self._open = control
        elif self._form and tag == "option":
            self._option = given
            self._offer(given.get("value"))

    def _offer(self, value):
        """An option with no value sends its text."""
        if value is not None:
            self._open.options.append(value)
            self._open.chosen += [value] * ("selected" in self._option)
            self._option = None

    def handle_data(self, text):
        if self._option is not None:
            self._offer(text.strip())
        elif self._open and self._open.tag == "textarea":
            self._open.chosen.append(text)

    def handle_endtag(self, tag):
        self._templates -= tag == "template"
        if tag == "option" and self._option is not None:
            self._offer("")
        elif tag == "form":
            self._form = None
        elif tag == "textarea":
            self._open = None
