import { ErrorResponse } from 'snugql';

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => void }) {
  return (
    <p role="alert">
      {error instanceof ErrorResponse ? error.errors[0].message : error.message}
      {onRetry && <button onClick={onRetry}>Try again</button>}
    </p>
  );
}
