export { plainToInstance } from 'class-transformer';
