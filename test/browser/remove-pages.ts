import { rmSync } from 'node:fs';

export default function removePages(): void {
  rmSync(process.env.SNUGQL_PAGES!, { recursive: true, force: true });
}
