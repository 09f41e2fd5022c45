/** Waits for the work, but no longer than `ms`. Says whether it ended in time, well or badly. */
export async function endsWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, ms, false);
  });
  const ended = await Promise.race([Promise.allSettled([work]).then(() => true), late]);
  clearTimeout(timer);
  return ended;
}
