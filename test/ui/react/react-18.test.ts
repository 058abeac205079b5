import '../../support/dom';
import { describeHooks } from './hooks';

jest.mock('react', () => require('react-18'));
jest.mock('react-dom', () => require('react-dom-18'));
jest.mock('react-dom/client', () => require('react-dom-18/client'));
jest.mock('react-dom/server', () => require('react-dom-18/server'));

describeHooks('18');
