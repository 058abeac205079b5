import { validateSync } from 'class-validator';

export function loadValidator(): typeof validateSync {
  return validateSync;
}
