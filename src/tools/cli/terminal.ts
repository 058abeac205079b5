/** A stream that the command prints to. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

/** Findings and help go to `stdout`; progress and errors go to `stderr`. */
export interface Terminal {
  readonly stdout: Output;
  readonly stderr: Output;
}

/** Prints one line. Servers and files supply some of the text, so control characters are dropped. */
export function printLine(output: Output, text: string): void {
  output.write(`${text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ').trimEnd()}\n`);
}
