"""Makes the README's picture: the HTML trace, caught at a telling move."""

from pathlib import Path

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.text import UTF8
from sya_expr.tracing.record import record_whole
from sya_expr.views.formats import draw
from tools.browser import chromium

LINE, MOVE = "2 + 3 * ( 4 - 1 ) - 5", 11

with chromium() as browser:
    page = browser.new_page(viewport={"width": 1100, "height": 620}, reduced_motion="reduce")
    page.set_content(draw(record_whole(LINE.split(), Context(GNU, UTF8)), "html").decode())
    page.fill("#slider", str(MOVE))
    page.screenshot(path=Path(__file__).parent.parent / "docs/yard.png")
