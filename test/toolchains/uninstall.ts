import { app, tools } from './projects';

export default function uninstall(): void {
  app().remove();
  tools().remove();
}
