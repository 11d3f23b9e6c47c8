/** Stops `Date.now()` while `use` runs, which moves it on by seconds. */
export async function withClock(use: (advance: (seconds: number) => void) => Promise<unknown>, start = Date.now()) {
  const realNow = Date.now;
  let now = start;
  Date.now = () => now;
  try {
    await use((seconds) => {
      now += seconds * 1000;
    });
  } finally {
    Date.now = realNow;
  }
}
