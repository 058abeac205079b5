import type { ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import type { AxiosResponse } from 'axios';

function unlessOn(this: Socket, enable?: boolean): Socket {
  if (enable) return this;
  Reflect.deleteProperty(this, 'setKeepAlive');
  return this.setKeepAlive(false);
}

/**
 * Keeps a socket's TCP keep-alive as axios has set it. Otherwise Node's agent and axios each set
 * their own delay around every request, which takes a tenth of a small call's time.
 */
export function holdKeepAlive({ request }: AxiosResponse): void {
  const socket = (request as ClientRequest | undefined)?.socket;
  if (socket?.setKeepAlive && !Object.hasOwn(socket, 'setKeepAlive'))
    socket.setKeepAlive = unlessOn;
}
