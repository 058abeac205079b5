import '../../support/dom';
import { describeHooks } from './hooks';

describeHooks('19');
