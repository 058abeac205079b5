<script setup lang="ts">
import { useMutation } from 'snugql/vue';
import { onMounted, onUpdated } from 'vue';
import { Row, schema } from './api';

const { task } = defineProps<{ task: Row }>();
const [finish, { error }] = useMutation(
  (id: string) => schema.mutation(_ => _.finish({ id }, Row)),
  { optimistic: (draft, id) => draft.edit(Row, id, { done: true }) },
);

const count = () => ((globalThis as { renders?: string[] }).renders ??= []).push(task.id);
onMounted(count);
onUpdated(count);
</script>

<template>
  <li :id="task.id">
    <span>{{ task.label }}</span>
    <button @click="void finish(task.id)">Finish</button>
    <p v-if="error" role="alert">{{ error.message }}</p>
  </li>
</template>
