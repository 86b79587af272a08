/** Rejects with `message` after `seconds`. It counts whole ticks, so time that this thread spends on other work is free. */
export async function within<T>(seconds: number, work: Promise<T>, message: string): Promise<T> {
  const tick = 100;
  let left = (seconds * 1000) / tick;
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<never>((_, reject) => {
    timer = setInterval(() => --left < 0 && reject(new Error(message)), tick);
  });
  try {
    return await Promise.race([work, expired]);
  } finally {
    clearInterval(timer);
  }
}
