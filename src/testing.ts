export { type SchemaClientOptions, schemaClient } from './testing/schema-client';
export { type ScriptedClient, type ScriptedReply, scriptedClient } from './testing/scripted-client';
export { sendReturn } from './testing/send-return';
