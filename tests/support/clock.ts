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

/** While `use` runs, each new interval of this length lasts 10 ms. */
export async function withQuickIntervals(length: number, use: () => Promise<unknown>) {
  const { setInterval } = globalThis;
  globalThis.setInterval = ((task, time) => setInterval(task, time === length ? 10 : time)) as never;
  // Those intervals do not keep the process alive.
  const alive = setInterval(() => {}, 1000);
  try {
    await use();
  } finally {
    clearInterval(alive);
    globalThis.setInterval = setInterval;
  }
}
