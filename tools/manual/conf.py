"""Sphinx's settings for the manual. render.py runs it."""

import re
from pathlib import Path

_base = (Path(__file__).parents[2] / "include/tileswarm/base.h").read_text("utf-8")

project = "Tileswarm"
release = re.findall(r'define TS_VERSION "(.+)"', _base)[0]

extensions = ["myst_parser"]
myst_heading_anchors = 6
highlight_language = "none"
pygments_dark_style = "github-dark"
suppress_warnings = ["misc.highlighting_failure"]  # Examples leave parts out.
smartquotes = False  # They would turn the two hyphens of an option into a dash.

html_theme = "furo"
html_title = f"Tileswarm {release}"
html_favicon = "../../web/logo.svg"
html_static_path = ["static", "../../web/tokens.css"]
html_css_files = ["tokens.css", "manual.css"]
html_js_files = [("manual.js", {"defer": "defer"})]
templates_path = ["templates"]
html_copy_source = False
html_use_index = False
html_show_copyright = False
html_theme_options = {"top_of_page_buttons": list[str]()}
