"""Draws barcodes for printouts, as images that need no further request."""

from base64 import b64encode

import segno
from barcode import Code128
from django import template

register = template.Library()


@register.filter
def code128(text: str) -> str:
    options = {"write_text": False, "module_width": 0.3, "module_height": 9, "quiet_zone": 3}
    svg = Code128(text).render(options | {"margin_top": 0, "margin_bottom": 0})
    return f"data:image/svg+xml;base64,{b64encode(svg).decode()}"


@register.filter
def qr_code(text: str) -> str:
    return segno.make_qr(text, error="m").svg_data_uri(border=2)
