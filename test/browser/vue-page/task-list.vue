<script setup lang="ts">
import { useConnection, useSubscription } from 'snugql/vue';
import { ref } from 'vue';
import { Row, schema } from './api';
import TaskRow from './task-row.vue';

const search = ref('');
const { nodes, hasMore, loading, loadMore } = useConnection(() =>
  schema.paginate(_ => _.tasks({ search: search.value, first: 2 }, _ => _.nodes(Row)), 'tasks'),
);
useSubscription(() => schema.subscription(_ => _.changed(Row)));
</script>

<template>
  <input v-model="search" aria-label="Search" />
  <ul>
    <TaskRow v-for="task in nodes" :key="task.id" :task />
  </ul>
  <button v-if="hasMore" id="more" :disabled="loading" @click="loadMore">More</button>
</template>
