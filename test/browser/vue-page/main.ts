import { Executor } from 'snugql';
import { Store } from 'snugql/store';
import { provideStore } from 'snugql/vue';
import { createApp } from 'vue';
import { schema } from './api';
import TaskList from './task-list.vue';

const app = createApp(TaskList);
provideStore(new Store(schema, new Executor({ url: `${location.origin}/graphql` })), app);
app.config.warnHandler = warning => console.error(warning);
app.mount('#app');
