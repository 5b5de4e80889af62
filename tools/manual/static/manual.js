// The site's worker keeps the manual too, so a visit that begins here also works offline afterwards.
// It fetches the whole site, which must not hold up this page.
const worker = new URL("../../sw.js", document.currentScript.src);
addEventListener("load", () => navigator.serviceWorker?.register(worker).catch(() => {}));
