// api.ts is made by: snugql generate schema.graphql -o api.ts --scalars common
import { createSchema } from './api';

export const schema = createSchema({ url: '/graphql' });
