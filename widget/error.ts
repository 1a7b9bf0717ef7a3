/** Why the feed could not load. `code` is the server's, or TOKEN_ERROR, NETWORK_ERROR or CONFIGURATION_ERROR. */
export class FeedError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly status = 0,
  ) {
    super(message);
  }
}

export function asFeedError(cause: unknown, code: string, context: string): FeedError {
  if (cause instanceof FeedError) return cause;
  return new FeedError(code, `${context}: ${cause instanceof Error ? cause.message : cause}`);
}
