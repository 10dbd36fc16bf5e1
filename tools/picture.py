"""Makes the README's picture: the playground, caught at a telling move."""

import threading
from pathlib import Path
from urllib.parse import urlencode

from sya_expr.playground import site
from sya_expr.playground.replies import answer
from sya_expr.playground.server import ADDRESS, Server
from tools.browser import chromium

LINK = {"text": "2 + 3 * (4 - 1) ^ 2", "read": "auto", "step": 9}

with Server(0, site.served_page("gnu"), answer) as server, chromium() as browser:
    threading.Thread(target=server.serve_forever, daemon=True).start()
    page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
    page.goto(f"http://{ADDRESS}:{server.server_port}/#{urlencode(LINK)}", wait_until="networkidle")
    page.screenshot(path=Path(__file__).parent.parent / "docs/playground.png")
    server.shutdown()
