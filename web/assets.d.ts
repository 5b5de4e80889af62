/** esbuild gathers the style sheets that scripts import into one file. */
declare module "*.css";

/** Markup comes as text. */
declare module "*.html" {
  const markup: string;
  export default markup;
}
