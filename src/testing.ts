export { type SchemaClientOptions, schemaClient } from './tools/testing/schema-client';
export {
  type ScriptedClient,
  type ScriptedReply,
  scriptedClient,
} from './tools/testing/scripted-client';
export { sendReturn } from './tools/testing/send-return';
