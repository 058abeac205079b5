// Saleor's product and its pricing, which depends on the channel that the product was asked for in.
import { buildSchema } from 'graphql';
import { serve } from './serve';

const schema = buildSchema(`
  type Query { product(id: ID, slug: String, channel: String): Product }
  type Product { id: ID!, name: String!, pricing: ProductPricingInfo }
  type ProductPricingInfo { priceRange: TaxedMoneyRange }
  type TaxedMoneyRange { start: TaxedMoney }
  type TaxedMoney { gross: Money! }
  type Money { amount: Float!, currency: String! }`);

const prices = { us: { amount: 10, currency: 'USD' }, pl: { amount: 40, currency: 'PLN' } };

const product = ({ channel }: { channel: keyof typeof prices }) => ({
  id: btoa('Product:1'),
  name: 'Mug',
  pricing: { priceRange: { start: { gross: prices[channel] } } },
});

/** Its one product is sold in the channels `us` and `pl`. */
export const startSaleor = () =>
  serve({
    path: '/graphql/',
    credential: ['authorization', 'Bearer let-me-in'],
    schema,
    rootValue: { product },
  });
