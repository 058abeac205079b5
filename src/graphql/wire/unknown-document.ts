import { HttpError } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';

/**
 * The server has no trusted document with the id that was sent, and has run nothing.
 *
 * @example
 * ```ts
 * if (error instanceof UnknownDocument) console.error(`Not in the manifest: ${error.document}`);
 * ```
 */
export class UnknownDocument extends HttpError {
  override name = 'UnknownDocument';
  /** The id as it was sent. */
  readonly id: string;
  /**
   * The text that the id stands for. Logs omit it, since a handwritten document may hold values.
   */
  declare readonly document: string;

  /** @internal */
  constructor(response: HttpResponse, id: string, document: string) {
    super(
      response.request,
      response,
      `it does not know the document ${id}. Export the operation, or the class or fragment that a manager loads, from a module that "snugql manifest" reads, and renew the server's manifest`,
    );
    this.id = id;
    Object.defineProperty(this, 'document', { value: document });
  }
}
