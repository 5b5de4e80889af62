/** The Markdown that models' texts use, as elements. Markup in the text stays text. */

import { type Child, element } from "../ui/dom.ts";

const INLINE =
  /\\([^\w\s])|`+([^`]+)`+|\*\*(.+?)\*\*|\*(?=\S)([^*]+?)(?<=\S)\*|(!?)\[([^[\]]*)\]\(((?:[^()\s]|\([^()\s]*\))*)\)|<(https?:[^\s<>]+)>/g;
const ITEM = /^\s{0,3}([-*+]|\d+[.)])\s+/;
const HEADING = /^(#{1,6})\s+/;
const FENCE = /^\s*```/;
const RULER = /^\s*\|?[\s:|]*-[\s:|-]*$/;

/** Links within the docs lead nowhere from the page, so only their words are kept. */
function link(address: string, children: Child[]): Child {
  return /^https?:\/\//.test(address)
    ? element("a", { href: address, target: "_blank", rel: "noreferrer" }, ...children)
    : element("span", {}, ...children);
}

function inline(text: string): Child[] {
  const children: Child[] = [];
  let at = 0;
  for (const match of text.matchAll(INLINE)) {
    const [whole, escaped, code, bold, italic, picture, label = "", address = "", bare] = match;
    children.push(text.slice(at, match.index));
    at = match.index + whole.length;
    if (escaped) children.push(escaped);
    else if (code) children.push(element("code", {}, code));
    else if (bold) children.push(element("b", {}, ...inline(bold)));
    else if (italic) children.push(element("i", {}, ...inline(italic)));
    else if (bare) children.push(link(bare, [bare]));
    else if (!picture) children.push(link(address, inline(label)));
  }
  return [...children, text.slice(at)];
}

function list(lines: string[]): HTMLElement {
  const items: string[] = [];
  for (const line of lines)
    items.push(ITEM.test(line) ? line.replace(ITEM, "") : `${items.pop()} ${line.trim()}`);
  const start = /^\s*(\d+)/.exec(lines[0] ?? "")?.[1];
  const children = items.map((item) => element("li", {}, ...inline(item)));
  return element(start ? "ol" : "ul", { start }, ...children);
}

function table([head = "", , ...body]: string[]): HTMLElement {
  const row = (tag: "th" | "td", line: string) => {
    const cells = line
      .trim()
      .replace(/^\||(?<!\\)\|$/g, "")
      .split(/(?<!\\)\|/);
    const cellOf = (cell: string) => element(cell.trim() ? tag : "td", {}, ...inline(cell.trim()));
    return element("tr", {}, ...cells.map(cellOf));
  };
  const rows = [row("th", head), ...body.map((line) => row("td", line))];
  return element("div", { class: "sideways", tabindex: 0 }, element("table", {}, ...rows));
}

export function renderMarkdown(text: string): HTMLElement[] {
  const lines = text.split(/\r?\n/);
  const blocks: HTMLElement[] = [];
  let at = 0;
  /** The present line, and those after it for as long as they belong. */
  const take = (belongs: (line: string) => boolean) => {
    const first = at++;
    while (at < lines.length && belongs(lines[at] ?? "")) at++;
    return lines.slice(first, at);
  };
  const goesOn = (line: string) => line.trim() !== "" && !HEADING.test(line) && !FENCE.test(line);
  /** In a docstring, a heading is a line with dashes under it. */
  const isUnderlined = () => /^\s*(-{3,}|={3,})\s*$/.test(lines[at + 1] ?? "");

  while (at < lines.length) {
    const line = lines[at] ?? "";
    if (line.trim() === "") at++;
    else if (FENCE.test(line)) {
      const code = take((next) => !FENCE.test(next)).slice(1);
      blocks.push(element("pre", {}, code.join("\n")));
      at++;
    } else if (HEADING.test(line) || isUnderlined()) {
      const level = HEADING.exec(line)?.[1]?.length ?? 2;
      const tag = level === 1 ? "h2" : level === 2 ? "h3" : "h4";
      blocks.push(element(tag, {}, ...inline(line.replace(HEADING, ""))));
      at += HEADING.test(line) ? 1 : 2;
    } else if (line.startsWith("    ")) {
      const code = take((next) => next.startsWith("    ")).map((next) => next.slice(4));
      blocks.push(element("pre", {}, code.join("\n")));
    } else if (ITEM.test(line)) blocks.push(list(take(goesOn)));
    else if (line.includes("|") && RULER.test(lines[at + 1] ?? ""))
      blocks.push(table(take(goesOn)));
    else {
      const paragraph = take((next) => goesOn(next) && !/^([-*+]|1\.) /.test(next));
      blocks.push(element("p", {}, ...inline(paragraph.join(" "))));
    }
  }
  return blocks;
}
