/** A drawn chart as an SVG file that stands alone: with its styles, a title and a legend. */

import { rgb, select } from "d3";

const PAINTS = ["fill", "stroke"];
const STYLES = [
  "stroke-width",
  "stroke-linejoin",
  "opacity",
  "font-size",
  "text-anchor",
  "display",
];
const MARGIN = 12;
const TITLE_HEIGHT = 20;
const LINE_HEIGHT = 15;

/** As attributes with plain colours, which drawing programs read best. */
function copyStyles(from: Element, to: Element): void {
  const style = getComputedStyle(from);
  for (const name of ["class", "style", "color", "tabindex", "font-family"])
    to.removeAttribute(name);
  for (const name of PAINTS) {
    const paint = style.getPropertyValue(name);
    to.setAttribute(
      name,
      paint === "none" ? paint : rgb(paint === "currentcolor" ? style.color : paint).formatHex(),
    );
  }
  for (const name of STYLES) to.setAttribute(name, style.getPropertyValue(name));
  for (const [i, child] of [...from.children].entries()) {
    const copy = to.children[i];
    if (copy) copyStyles(child, copy);
  }
}

/** `chart` holds one LineChart. Each of `notes` is a line under the legend. */
export function chartAsSvg(
  chart: Element,
  title: string,
  background: string,
  notes: string[],
): string {
  const drawing = chart.querySelector("svg");
  if (!drawing) return "";
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const cursor = copy.querySelector(".cursor");
  copyStyles(drawing, copy);
  cursor?.remove();

  const { width, height } = drawing.viewBox.baseVal;
  const keys = [...chart.querySelectorAll(".chart-legend li")];
  const rows = keys.length + notes.length;
  const size = [width + 2 * MARGIN, TITLE_HEIGHT + height + rows * LINE_HEIGHT + 2 * MARGIN];
  const [outerWidth = 0, outerHeight = 0] = size;
  const root = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const svg = select(root)
    .attr("viewBox", `0 0 ${outerWidth} ${outerHeight}`)
    .attr("width", 2 * outerWidth)
    .attr("height", 2 * outerHeight)
    .attr("font-family", "Inter, Lato, Helvetica, Arial, sans-serif")
    .attr("font-size", 10.5)
    .attr("fill", rgb(getComputedStyle(chart).color).formatHex());
  svg.append("rect").attr("width", outerWidth).attr("height", outerHeight).attr("fill", background);
  const page = svg.append("g").attr("transform", `translate(${MARGIN},${MARGIN})`);
  page.append("text").attr("y", 12).attr("font-size", 13).attr("font-weight", 600).text(title);
  const plot = page.append("g").attr("transform", `translate(0,${TITLE_HEIGHT})`);
  plot.node()?.append(...copy.children);

  const rowAt = (row: number) =>
    plot.append("g").attr("transform", `translate(0,${height + (row + 1) * LINE_HEIGHT - 3})`);
  for (const [i, key] of keys.entries()) {
    const swatch = key.querySelector("i") ?? key;
    const row = rowAt(i);
    row
      .append("path")
      .attr("d", "M0 -3.5h16")
      .attr("stroke", rgb(getComputedStyle(swatch).color).formatHex())
      .attr("stroke-width", 2)
      .attr("stroke-dasharray", swatch.matches(".dashed") ? "5 4" : null);
    row
      .append("text")
      .attr("x", 22)
      .text(key.querySelector("span")?.textContent ?? "");
  }
  for (const [i, note] of notes.entries())
    rowAt(keys.length + i)
      .append("text")
      .attr("font-size", 9)
      .text(note);
  return `${new XMLSerializer().serializeToString(root)}\n`;
}
