// Who last signed in on this browser, from the cookie of accounts/identity.py. It outlasts the login and
// grants nothing: it only decides whose work is shown.

const PREFIX = "quakescreen_identity=";
const CHECK_EVERY_MS = 1000;
const LIFETIME_S = 400 * 24 * 3600;

/**
 * Null after signing out.
 * @returns {(User & {can: string[]}) | null}
 */
export function identity() {
  const cookie = document.cookie.split("; ").find((each) => each.startsWith(PREFIX)) ?? "";
  try {
    const found = JSON.parse(decodeURIComponent(cookie.slice(PREFIX.length)));
    return found.uid ? found : null;
  } catch {
    return null;
  }
}

/** A volunteer may inspect, and see nothing else. */
export const isVolunteer = () => identity()?.can.includes("read") === false;

/** Locks this person's work at once, with or without a signal. The server ends the session when it next sees the cookie. */
export function signOut() {
  document.cookie = `${PREFIX}signed-out; path=/; max-age=${LIFETIME_S}; samesite=lax`;
}

/** @returns {Promise<User | null>} */
export async function currentUser() {
  const found = identity();
  return found && { uid: found.uid, name: found.name };
}

/**
 * Calls the listener when someone signs out, or someone else signs in, in any tab.
 * @param {(user: User | null) => void} listener
 */
export function onUserChange(listener) {
  let known = identity()?.uid;
  async function check() {
    if (identity()?.uid === known) return;
    known = identity()?.uid;
    listener(await currentUser());
  }
  addEventListener("pageshow", check);
  document.addEventListener("visibilitychange", check);
  // Not every browser announces a changed cookie.
  setInterval(check, CHECK_EVERY_MS);
}
