#!/usr/bin/env node

// `snugql check … | head` closes the pipe early, and the exit code should still be the verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Not a static import: the bundler would move modules that the library shares into this file, and
// loading one of them would then start the command.
void import('./run').then(async ({ run }) => {
  const code = await run(process.argv.slice(2), process);
  // A checked module may have left a timer or a connection open.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
});
