import { createSchema, Task } from './tasks';

export const schema = createSchema();

export class Row extends Task.$select(_ => _.id.title.done.due) {
  get label() {
    return `${this.title} ${this.due.getUTCFullYear()}${this.done ? ' ✓' : ''}`;
  }
}
