import type { GlobalOptions } from "./program.ts";

interface Progress {
  show(message: string): void;
  clear(): void;
}

const quietMilliseconds = 5000;

/** On a terminal, one line that is rewritten. In a log, a line now and then, so that long work shows life. */
export function createProgress({ quiet, verbose }: GlobalOptions): Progress {
  const { stderr } = process;
  const rewrites = !quiet && !verbose && stderr.isTTY && process.env.TERM !== "dumb";
  let lastShown = Date.now();
  return {
    show(message) {
      const line = `${message.replace(/\p{Cc}/gu, " ")}…`;
      if (rewrites) {
        stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
      } else if (!quiet && (verbose || Date.now() - lastShown > quietMilliseconds)) {
        stderr.write(`${line}\n`);
        lastShown = Date.now();
      }
    },
    clear() {
      if (rewrites) stderr.write("\r\x1b[K");
    },
  };
}
