import { app, hosts, oldHosts } from './projects';

export default function uninstall(): void {
  for (const project of [app, hosts, oldHosts]) project().remove();
}
