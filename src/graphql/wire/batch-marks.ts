// What `batching` and a wrapper outside it tell each other.
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';

/** The responses that answered a whole batch with one failure, which any member may have caused. */
export const wholeBatchFailures = /* @__PURE__ */ new WeakSet<HttpResponse>();

/** The requests that must join no batch. */
export const sentAlone = /* @__PURE__ */ new WeakSet<HttpRequest>();
