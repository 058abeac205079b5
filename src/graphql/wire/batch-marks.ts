// Marks through which `batching` and a wrapper around it share facts about requests and responses.
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';

/** The responses that answered a whole batch with one failure, which any member may have caused. */
export const wholeBatchFailures = /* @__PURE__ */ new WeakSet<HttpResponse>();

/** The requests that must join no batch. */
export const sentAlone = /* @__PURE__ */ new WeakSet<HttpRequest>();
