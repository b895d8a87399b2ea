// A service worker cannot read the language cookie, so pages leave the language where it can.

const A_YEAR_S = 365 * 24 * 3600;

async function tellWorker(language) {
  try {
    await (await caches.open("quakescreen-language")).put("/language", new Response(language));
  } catch {
    // With no cache there is no worker either, and the cookie is enough.
  }
}

const told = tellWorker(document.documentElement.lang);

/** Switches language without the server. */
export async function chooseLanguage(language, cookie) {
  document.cookie = `${cookie}=${language}; path=/; max-age=${A_YEAR_S}; samesite=lax`;
  await told;
  await tellWorker(language);
}
