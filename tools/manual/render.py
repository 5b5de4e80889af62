"""render.py CHECKOUT OUT DEPENDENCIES: renders the manual with Sphinx.

The docs are plain Markdown, so that they read as well in the checkout. This adds to a copy of them
what only the site has: the sidebar, the running models, and a page for each source file that is
linked. Sphinx checks every link and anchor, and any warning fails the build.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CODE = r"^ *```.*?^ *```|`[^`\n]*`"
LINK_OUTSIDE_CODE = re.compile(CODE + r"|\]\((?P<path>[^)#:\s]+)(?=[#)])", re.M | re.S)
TITLED_LINK = re.compile(r"\[([^\]]+)\]\(([^)]+)\)")
# A page's opening ends with its first picture, table, block of code or section.
END_OF_OPENING = re.compile(r"^!\[.*\n|^(?=\||```|## )", re.M)
LANGUAGES = {".c": "c", ".h": "c", ".py": "python", ".json": "json", ".mjs": "javascript"}
DOWNLOADS = {".ipynb", ".png", ".dxf"}
# Sphinx writes these too, and a visitor would have to keep them for use offline.
UNUSED = [".buildinfo", "*.map", "objects.inv", "_sources", "debug.css"]


class Manual:
    """The folder that Sphinx reads, as it is filled from a checkout."""

    def __init__(self, checkout: Path, folder: Path) -> None:
        self.checkout = checkout
        self.folder = folder
        self.docs = checkout / "docs"
        self.places: dict[Path, Path] = {}

    def fill(self) -> None:
        for page in sorted(self.docs.rglob("*.md")):
            self.add(page)
        with (self.folder / "index.md").open("a", encoding="utf-8") as front:
            front.write(self.sidebar())

    def add(self, file: Path) -> Path:
        """Puts a file or folder of the checkout into the manual, and returns its place there."""
        if file in self.places:
            return self.places[file]
        is_source = file.suffix not in {".md", *DOWNLOADS} and self.docs not in file.parents
        place = self.places[file] = self.place_of(file, is_source)
        place.parent.mkdir(parents=True, exist_ok=True)
        if is_source:
            place.write_text(self.listing(file), "utf-8")
        elif file.suffix == ".md":
            place.write_text(self.page(file, place), "utf-8")
        else:
            shutil.copyfile(file, place)
        return place

    def place_of(self, file: Path, is_source: bool) -> Path:
        if self.docs in file.parents:
            return self.folder / file.relative_to(self.docs)
        name = file.relative_to(self.checkout).as_posix().lower()
        # Some hosts hide files that begin with a dot, and some run those with .py in their names.
        plain = re.sub(r"\W+", "-", name).strip("-")
        return self.folder / (f"source/{plain}.md" if is_source else name)

    def page(self, file: Path, place: Path) -> str:
        text = file.read_text("utf-8")
        if preset := self.preset_of(file):
            player = running(preset, os.path.relpath(self.folder.parent, place.parent))
            opening, *rest = END_OF_OPENING.split(text, maxsplit=1)
            text = "".join([opening, player, *rest])
        return self.relinked(text, file.parent, place)

    def relinked(self, text: str, origin: Path, place: Path) -> str:
        """Adds what a text links to from `origin`, and makes its links lead there from `place`."""

        def relink(found: re.Match[str]) -> str:
            if not found["path"]:
                return found[0]
            target = (origin / found["path"]).resolve()
            if not target.exists() or self.checkout not in target.parents:
                return found[0]  # Sphinx reports it, with its line.
            return "](" + os.path.relpath(self.add(target), place.parent)

        return LINK_OUTSIDE_CODE.sub(relink, text)

    def preset_of(self, file: Path) -> str | None:
        """A model's page has the name of its first preset."""
        if file == self.docs / "index.md":
            return "outbreak"
        has_preset = (self.checkout / "scenarios" / f"{file.stem}.json").exists()
        return file.stem if file.parent == self.docs / "models" and has_preset else None

    def listing(self, source: Path) -> str:
        parts = ["---\norphan: true\nnosearch: true\n---", f"# {source.relative_to(self.checkout)}"]
        files = [source] if source.is_file() else sorted(source.iterdir())
        for file in files:
            if file != source and file.suffix not in LANGUAGES:
                continue
            if file != source:
                parts.append(f"## {file.name}")
                self.places.setdefault(file, self.places[source])
            language = LANGUAGES.get(file.suffix, "text")
            parts.append(f"``````{language}\n{file.read_text('utf-8')}``````")
        return "\n\n".join(parts) + "\n"

    def sidebar(self) -> str:
        """It has a part for each row of the README's table of docs."""
        rows = re.findall(r"^\|(.*?)\|(.*\]\(.*)", self.readme_section("docs"), re.M)
        return "".join(self.toctree(links, caption.strip()) for caption, links in rows)

    def toctree(self, links: str, caption: str = "") -> str:
        lines = ["", "```{toctree}", ":hidden:", f":caption: {caption}" if caption else "", ""]
        for title, path in TITLED_LINK.findall(links):
            place = self.overview(path[1:]) if path[0] == "#" else self.add(self.checkout / path)
            lines.append(f"{title[0].upper()}{title[1:]} </{place.relative_to(self.folder)}>")
        return "\n".join([*lines, "```", ""])

    def overview(self, name: str) -> Path:
        """Makes a page of a section of the README. The pages that it links to fold under it."""
        place = self.folder / f"{name}.md"
        section = self.readme_section(name)
        text = self.relinked(section, self.checkout, place)
        place.write_text(f"# {name.capitalize()}\n{text}{self.toctree(section)}", "utf-8")
        return place

    def readme_section(self, name: str) -> str:
        readme = (self.checkout / "README.md").read_text("utf-8")
        return readme.split(f"\n## {name.capitalize()}\n")[1].split("\n## ")[0]


def running(preset: str, site: str) -> str:
    return (
        f'<p class="running"><iframe src="{site}/index.html?embed#preset={preset}" '
        f'title="The preset {preset}, running" loading="lazy"></iframe>'
        f'<a href="{site}/index.html#preset={preset}">Open this in the simulator</a></p>\n\n'
    )


def main(checkout: Path, out: Path, dependencies: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        manual = Manual(checkout.resolve(), Path(scratch, "docs").resolve())
        manual.fill()
        html = Path(scratch, "html")
        command = [sys.executable, "-m", "sphinx", "--quiet", "--fail-on-warning"]
        command += [f"--conf-dir={Path(__file__).parent}", f"--doctree-dir={scratch}/trees"]
        sphinx = subprocess.run([*command, manual.folder, html], stderr=subprocess.PIPE, text=True)
        sys.stderr.write(sphinx.stderr.replace(str(manual.folder), "docs"))
        if sphinx.returncode != 0:
            return 1
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(html, out, ignore=shutil.ignore_patterns(*UNUSED))
    read = " ".join(str(file.relative_to(manual.checkout)) for file in manual.places)
    dependencies.write_text(f"{out}/index.html: {read}\n{read}:\n", "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
