import { MAX_DELAY_MS } from "./errors.js";

/** A sleep that can be cut short. It does not keep Node running: a program must be able to exit during an outage. */
export class Alarm {
  #wake: (() => void) | undefined;

  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(ms, MAX_DELAY_MS));
      Object(timer).unref?.();
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  ring(): void {
    this.#wake?.();
  }
}

/** Reports whether `work` ended within the time. Node keeps running meanwhile. */
export function within(timeoutMs: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(timeoutMs, MAX_DELAY_MS), false);
    work.finally(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}
