import { afterEach, describe, expect, test, vi } from 'vitest';
import { AwakeClock } from '../../../src/run/execute/awake-clock.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('a pause', () => {
  test('is not counted by the clock that gives up on a launcher', () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    let sleptMs = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => Date.now() + sleptMs);
    const onTime = vi.fn();
    const clock = new AwakeClock(45_000, onTime);
    sleptMs = 3_600_000;
    vi.advanceTimersByTime(44_000);
    expect([onTime.mock.calls.length, clock.pausedMs >= sleptMs]).toEqual([0, true]);
    vi.advanceTimersByTime(2000);
    expect(onTime).toHaveBeenCalledOnce();
  });
});
