export type ReplyHeaders = Readonly<Record<string, string | number | undefined>>;

/** What GitHub answered to a call that failed. Undefined where no answer came. */
export function replyOf(error: unknown): { readonly status: number; readonly headers: ReplyHeaders } | undefined {
  return (error as { response?: { status: number; headers: ReplyHeaders } } | undefined)?.response;
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return statuses.includes(replyOf(error)?.status ?? 0);
}
