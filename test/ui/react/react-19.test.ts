import { describeHooks } from './hooks';

describeHooks('19');
