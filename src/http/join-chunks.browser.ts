export { copyChunks as joinChunks } from './copy-chunks';
