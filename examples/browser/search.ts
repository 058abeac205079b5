import type { Executor, Schema } from 'snugql';
import { currentFilter, element, form, showError, status } from './dom';
import { Country } from './models';

function card({ code, name, facts }: Country) {
  const badge = element('span', code);
  badge.className = 'code';
  return element('li', badge, element('h3', name), ...facts.map(fact => element('p', fact)));
}

/** Lists the countries, and again whenever the form changes. */
export function startSearch(schema: Schema, executor: Executor) {
  let latest: AbortController | undefined;

  async function search() {
    // A slow reply must not overwrite that of a later search.
    latest?.abort();
    const { signal } = (latest = new AbortController());
    try {
      const filter = currentFilter();
      const query = schema.query(_ => _.countries({ filter }, Country));
      const { countries } = await executor.execute(query, { signal });

      document.querySelector('#query')!.textContent = String(query);
      document.querySelector('#countries')!.replaceChildren(...countries.map(card));
      const count = countries.length === 1 ? '1 country' : `${countries.length} countries`;
      status.textContent = filter.nameContains ? `${count} with “${filter.nameContains}”` : count;
    } catch (error) {
      if (!signal.aborted) showError(error);
    }
  }

  form.addEventListener('input', search);
  return search();
}
