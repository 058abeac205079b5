import { defineScalar, execute } from 'snugql';
import { type CartInput, createSchema, MoneyV2 } from './shopify';

const scalars = [defineScalar('Decimal', { load: Number, dump: String })];

class Money extends MoneyV2<typeof scalars> {
  format() {
    return `${this.amount.toFixed(2)} ${this.currencyCode}`;
  }
}

export async function main(url: string) {
  const schema = createSchema({ types: [...scalars, Money] });
  const input: CartInput = {
    lines: { merchandiseId: 'V1', quantity: 2 },
    buyerIdentity: { countryCode: 'CH' },
  };
  const mutation = schema.mutation(_ =>
    _.cartCreate({ input }, _ =>
      _.cart(_ => _.createdAt.totalQuantity.cost(_ => _.totalAmount(_ => _.amount.currencyCode))),
    ),
  );
  const cart = (await execute(mutation, { url })).cartCreate!.cart!;
  return {
    year: cart.createdAt.getUTCFullYear(),
    quantity: cart.totalQuantity,
    price: cart.cost.totalAmount.format(),
  };
}
