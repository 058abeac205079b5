import { text } from 'node:stream/consumers';
import { encodeForm } from '../../../../src/core/clients/node/encode-form';

const withoutBoundary = async (blob: Blob) =>
  (await text(blob.stream())).replaceAll(blob.type.split('boundary=')[1], 'BOUNDARY');

test('a form is encoded as fetch encodes it', async () => {
  const form = new FormData();
  form.append('a"b\nc\r', 'one\ntwo\r\nthree\ré');
  form.append('twice', '');
  form.append('twice', new Blob(['x\ny'], { type: 'text/plain' }), 'é "1"\n.txt');
  form.append('nameless', new Blob([]));

  expect(await withoutBoundary(await encodeForm(form))).toBe(
    await withoutBoundary(await new Response(form).blob()),
  );
});

test("another library's file is sent by its bytes", async () => {
  const file = { name: 'a', type: '', arrayBuffer: () => new Blob(['hello']).arrayBuffer() };

  expect(await withoutBoundary(await encodeForm([['file', file as File]]))).toContain(
    '\r\n\r\nhello\r\n',
  );
});
