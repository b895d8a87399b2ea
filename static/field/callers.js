// What callers said, and how to reach them. Unlike the person's own work, it does not stay on the phone for long.

const KEY = "quakescreen.callers";
const KEPT_FOR_MS = 3 * 24 * 3600_000;

export function forgetCalls() {
  try {
    localStorage.removeItem(KEY);
  } catch {
    // No storage, so nothing was put there.
  }
}

/**
 * By card. It erases them if they are someone else's, or if the server has not confirmed them for three days.
 * @param {string} [user] @returns {Record<string, Call[]> | null}
 */
export function loadCalls(user) {
  try {
    const kept = JSON.parse(localStorage.getItem(KEY));
    if (kept && kept.user === user && Math.abs(Date.now() - kept.at) < KEPT_FOR_MS) return kept.calls;
  } catch {
    // Unreadable, so they are fetched again.
  }
  forgetCalls();
  return null;
}

/** @param {string} user @param {Record<string, Call[]>} calls */
export function keepCalls(user, calls) {
  forgetCalls(); // or a full phone would keep the calls of withdrawn cards
  try {
    localStorage.setItem(KEY, JSON.stringify({ user, at: Date.now(), calls }));
  } catch (error) {
    console.warn(error);
  }
}
