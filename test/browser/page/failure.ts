import { SnugqlError } from 'snugql/http';

/** What `work` throws, in a form that can leave the page. */
export async function failureOf(work: () => unknown) {
  try {
    await work();
  } catch (error: any) {
    const { name, message, path, errors, response } = error;
    const isOurs = error instanceof SnugqlError;
    return {
      isOurs,
      name,
      message,
      path,
      errors,
      status: response?.status,
      body: response?.text(),
    };
  }
  throw new Error('Expected a failure');
}
