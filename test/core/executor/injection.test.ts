import 'reflect-metadata';
import { Inject, Injectable, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import * as inversify from 'inversify';
import { Executor, GET, HttpResponse, UsageError, executorToken } from 'snugql/http';
import { scriptedClient } from 'snugql/testing';
import * as tsyringe from 'tsyringe';
import { responseTo, useServers } from '../../support/http-server';

const serve = useServers();
const BILLING = executorToken('billing');

class Wrapper {
  constructor(
    readonly main: Executor,
    readonly billing: Executor,
  ) {}

  ask() {
    return Promise.all(
      [this.main, this.billing].map(async executor =>
        (await executor.execute(responseTo(GET('/')))).text(),
      ),
    );
  }
}

type Resolve = (main: Executor, billing: Executor, fake?: Executor) => Promise<Wrapper>;

const withTsyringe: Resolve = async (main, billing, fake) => {
  @tsyringe.injectable()
  class Service extends Wrapper {
    constructor(first: Executor, @tsyringe.inject(BILLING) second: Executor) {
      super(first, second);
    }
  }
  const container = tsyringe.container.createChildContainer();
  container.registerInstance(Executor, main).registerInstance(executorToken('billing'), billing);
  if (fake) container.registerInstance(Executor, fake);
  return container.resolve(Service);
};

const withInversify: Resolve = async (main, billing, fake) => {
  @inversify.injectable()
  class Service extends Wrapper {
    constructor(first: Executor, @inversify.inject(BILLING) second: Executor) {
      super(first, second);
    }
  }
  const container = new inversify.Container();
  container.bind(Executor).toConstantValue(main);
  container.bind(executorToken('billing')).toConstantValue(billing);
  container.bind(Service).toSelf();
  if (fake) container.rebindSync(Executor).toConstantValue(fake);
  return container.get(Service);
};

const withNest: Resolve = async (main, billing, fake) => {
  @Injectable()
  class Service extends Wrapper {
    constructor(first: Executor, @Inject(BILLING) second: Executor) {
      super(first, second);
    }
  }
  @Module({
    providers: [
      Service,
      { provide: Executor, useValue: main },
      { provide: executorToken('billing'), useFactory: () => billing },
    ],
  })
  class App {}
  const builder = Test.createTestingModule({ imports: [App] });
  if (fake) builder.overrideProvider(Executor).useValue(fake);
  return (await builder.compile()).get(Service);
};

describe.each([
  ['tsyringe', withTsyringe],
  ['InversifyJS', withInversify],
  ['NestJS', withNest],
])('%s', (_, resolve) => {
  const executorOf = async (answer: string) =>
    new Executor({ url: (await serve((_, res) => res.end(answer))).url });

  it('injects one executor by its class and another by name', async () => {
    const service = await resolve(await executorOf('main'), await executorOf('billing'));
    expect(await service.ask()).toEqual(['main', 'billing']);
  });

  it('swaps an executor for a fake', async () => {
    const main = await executorOf('main');
    const fake = main.with({ client: scriptedClient(new HttpResponse(200, 'fake')) });
    const service = await resolve(main, await executorOf('billing'), fake);
    expect(await service.ask()).toEqual(['fake', 'billing']);
  });
});

it('gives each name a token of its own, and refuses an empty name', () => {
  expect(executorToken('a')).not.toBe(executorToken('b'));
  expect(() => executorToken('')).toThrow(UsageError);
});
