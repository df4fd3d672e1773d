/** How far a computation has come, in tasks. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

export interface Reporter {
  update(progress: Progress): void;
  /** Leaves the terminal ready for other output. */
  end(): void;
}

const WIDTH = 30;

/** A bar that is redrawn at each percent on a terminal, or a line at each tenth in a log. */
function bar(op: string): Reporter {
  const stderr = (globalThis as { process?: { stderr?: Terminal } }).process?.stderr;
  const terminal = stderr?.isTTY ? stderr : undefined;
  const started = performance.now();
  let shown = -1;
  return {
    update({ done, total }) {
      const share = total === 0 ? 1 : done / total;
      const percent = Math.floor(100 * share);
      const stage = terminal ? percent : Math.floor(percent / 10);
      if (stage === shown) return;
      shown = stage;
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const filled = "#".repeat(Math.floor(WIDTH * share)).padEnd(WIDTH, "-");
      const line = `${op} [${filled}] ${percent}% of ${total} tasks, ${seconds} s`;
      if (terminal) terminal.write(`\r${line}`);
      else if (stderr) console.error(line);
      else console.info(line);
    },
    end: () => void terminal?.write("\n"),
  };
}

export function reporterFor(
  op: string,
  progress: boolean | ((progress: Progress) => void) | undefined,
): Reporter | undefined {
  if (progress === true) return bar(op);
  return progress ? { update: progress, end: () => undefined } : undefined;
}
