export { validateSync } from 'class-validator';
