export { redact, redactError } from '../http/redact';
