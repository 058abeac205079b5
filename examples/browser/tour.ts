import type { Executor, Schema } from 'snugql';
import { currentFilter, element, showError } from './dom';
import { Stop } from './models';

const POSTCARDS_KEPT = 4;

/** Lets the button start and stop a subscription to the countries that the form asks for. */
export function offerTour(schema: Schema, executor: Executor) {
  const button = document.querySelector<HTMLButtonElement>('#tour')!;
  const postcards = document.querySelector('#postcards')!;
  let running: AbortController | undefined;

  async function travel() {
    const { signal } = (running = new AbortController());
    button.textContent = 'Stop the tour';
    postcards.replaceChildren();
    try {
      const trip = schema.subscription(_ => _.tour({ filter: currentFilter() }, Stop));
      for await (const { tour: stop } of executor.execute(trip, { signal })) {
        postcards.prepend(element('li', stop.postcard));
        postcards.children[POSTCARDS_KEPT]?.remove();
      }
    } catch (error) {
      if (!signal.aborted) showError(error);
    } finally {
      running = undefined;
      button.textContent = 'Start a tour';
    }
  }

  button.addEventListener('click', () => (running ? running.abort() : travel()));
  button.disabled = false;
}
