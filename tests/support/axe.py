"""axe, the checker of accessibility, which `make test-browser` installs."""

from tests.support.installing import ROOT

NODE_MODULES = ROOT / ".venv/node/node_modules"


def axe_faults(page):
    page.evaluate((NODE_MODULES / "axe-core/axe.min.js").read_text("utf-8"))
    found = page.evaluate("axe.run()")["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in found]
