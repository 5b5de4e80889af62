// Finding the commands in a page of the docs, and making them quick and harmless to run.

const FENCE = /^ *```(\w*)[^\n]*\n(.*?)^ *```/gms;
const FENCE_OR_SPAN = new RegExp(`${FENCE.source}|\`([^\`]+)\``, "gms");
const PROGRAM = /^(build\/)?tileswarm$/;

/** Splits a line as a shell would, as far as quotes and comments go. */
function wordsOf(line) {
  const words = line.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return (comment < 0 ? words : words.slice(0, comment)).map((word) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"),
  );
}

function linesOf([, language, block, span]) {
  // In a sentence, `tileswarm run --resume` names a flag, where a whole command has a scenario.
  if (span) return /^(build\/)?tileswarm\s+\w+\s+[^-\s]/.test(span) ? [span] : [];
  const lines = block.replaceAll("\\\n", "").split("\n");
  if (language === "sh") return lines;
  return lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
}

/**
 * The page's commands, in order. Each is { line, args, output } for the program, or
 * { line, printf, output } for a `printf`; `output` is the file after `>`, if there is one.
 */
export function commandsOf(page) {
  return [...page.matchAll(FENCE_OR_SPAN)].flatMap(linesOf).flatMap((line) => {
    const words = wordsOf(line);
    const output = words.at(-2) === ">" ? words.splice(-2)[1] : undefined;
    if (words[0] === "printf") return { line, printf: words.slice(1), output };

    const start = words[0] === "mpirun" ? words.findIndex((word) => PROGRAM.test(word)) : 0;
    if (!PROGRAM.test(words[start] ?? "")) return [];
    const args = words.slice(start + 1).flatMap((word) => word.split(/(?<=^--[\w-]+)=/));
    const hasPlaceholder = args.some((word) => /\$|(^|[=[])[A-Z]+\b|\.\.\./.test(word));
    // These start from what a compiler or a cluster has made, and have tests of their own.
    const hasPlugin = args.includes("--plugin") || /\.(py|c)$/.test(args[1]);
    const needsMore = hasPlugin || args[0] === "merge";
    return hasPlaceholder || needsMore ? [] : { line, args, output };
  });
}

const SHORT = {
  run: { "--ticks": 2, "--threads": 1 },
  sweep: { "--ticks": 2, "--threads": 1, "--runs": 2 },
  report: { "--ticks": 2, "--threads": 1, "--runs": 1 },
  optimize: { "--ticks": 2, "--threads": 1, "--runs": 1, "--generations": 1, "--judge": 2 },
};

function withFlags(args, flags) {
  const others = args.filter((word, i) => !(word in flags || args[i - 1] in flags));
  return [...others, ...Object.entries(flags).flat()];
}

/** The same command for two ticks. A server listens on loopback, or in the working folder. */
export function shortened(args) {
  const [command] = args;
  if (command === "serve") {
    const place = args.includes("--socket")
      ? { "--socket": "socket" }
      : { "--host": "127.0.0.1", "--port": 0 };
    return withFlags(args, place);
  }
  // A million agents take too long even to place, so only the settings are checked. So it is
  // for an export, whose engine only the site's tests have.
  if (command === "export" || args.some((word) => /^(agents|humans)=\d{7}/.test(word))) {
    const settings = args.filter((word, i) => word === "--set" || args[i - 1] === "--set");
    return ["describe", args[1], ...settings];
  }
  // A fit runs to its last measured tick.
  const { "--ticks": _ticks, ...toTheEnd } = SHORT.optimize;
  if (args.includes("--fit")) return withFlags(args, toTheEnd);
  const { "--runs": _, ...givenSeeds } = SHORT.sweep;
  return withFlags(args, args.includes("--seeds") ? givenSeeds : (SHORT[command] ?? {}));
}
