from typing import Any

from django import template
from django.utils.safestring import SafeString

from journal.panels import render_panel

register = template.Library()


@register.simple_tag(takes_context=True)
def panel(context: template.Context, name: str, **more: Any) -> SafeString:
    return SafeString(render_panel(name, {**context.flatten(), **more}))  # type: ignore[dict-item]
