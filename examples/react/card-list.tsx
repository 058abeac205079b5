import { useConnection } from 'snugql/react';
import { CardView, type CardViewProps } from './card-view';
import { Failure } from './failure';
import { LoadMore } from './load-more';
import { cardsIn } from './queries';

interface Props extends Omit<CardViewProps, 'card' | 'isOpen'> {
  columnId: string;
  openId: string | undefined;
}

export function CardList({ columnId, openId, ...shared }: Props) {
  const { data, nodes, error, hasMore, loadMore, loadingMore, refetch } = useConnection(
    cardsIn({ columnId, label: shared.label }),
  );
  return (
    <div className="cards">
      <ul>
        {nodes.map(card => (
          <CardView key={card.id} card={card} isOpen={card.id === openId} {...shared} />
        ))}
      </ul>
      {error ? (
        <Failure error={error} onRetry={hasMore ? loadMore : refetch} />
      ) : hasMore ? (
        <LoadMore key={nodes.length} isLoading={loadingMore} onLoad={loadMore} />
      ) : (
        !nodes.length && <p className="note">{data ? 'Nothing here.' : 'Loading…'}</p>
      )}
    </div>
  );
}
