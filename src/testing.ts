export { type FixtureValues, fixture } from './tools/testing/fixture';
export { mockClient } from './tools/testing/mock-client';
export type { MockOptions } from './tools/testing/mock-options';
export type { MockValue } from './tools/testing/overrides';
export { type SchemaClientOptions, schemaClient } from './tools/testing/schema-client';
export {
  type ScriptedClient,
  type ScriptedReply,
  scriptedClient,
} from './tools/testing/scripted-client';
export { sendReturn } from './tools/testing/send-return';
