/** The command's exit codes. Scripts rely on them, so none may change its meaning. */
export const EXIT = { done: 0, findings: 1, usage: 2, failed: 3 } as const;

export const EXIT_HELP = `
Exit codes:
  ${EXIT.done}  done
  ${EXIT.findings}  check found a broken class, or a deprecation under --fail-on-deprecated;
     generate --check found the module stale, or manifest --check the manifest
  ${EXIT.usage}  the command line is wrong
  ${EXIT.failed}  a schema or module could not be read, or a file could not be written`;
