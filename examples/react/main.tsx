import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Executor } from 'snugql';
import { StoreProvider } from 'snugql/react';
import { Store } from 'snugql/store';
import { App } from './app';
import { schema } from './schema';

const store = new Store(schema, new Executor(), { maxAge: 60_000 });

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <StoreProvider store={store}>
      <App />
    </StoreProvider>
  </StrictMode>,
);
