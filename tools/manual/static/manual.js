// The site's worker keeps the manual too, so a visit that begins here also works offline afterwards.
navigator.serviceWorker
  ?.register(new URL("../../sw.js", document.currentScript.src))
  .catch(() => {});
