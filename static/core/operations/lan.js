const byId = (id) => document.getElementById(id);

if (/Android/.test(navigator.userAgent)) byId("android").setAttribute("open", "");
else if (/iPhone|iPad/.test(navigator.userAgent)) byId("iphone").setAttribute("open", "");

// The reply is unreadable from this origin, but it arrives only if the phone accepts the certificate.
async function isTrusted(app) {
  /** @type {RequestInit} */
  const options = { mode: "no-cors", cache: "no-store", signal: AbortSignal.timeout?.(20000) };
  return fetch(new URL("/healthz", app), options).then(
    () => true,
    () => false,
  );
}

byId("open-app").addEventListener("click", async (event) => {
  event.preventDefault();
  const app = byId("open-app").getAttribute("href");
  byId("untrusted").hidden = true;
  byId("checking").hidden = false;
  const trusted = await isTrusted(app);
  byId("checking").hidden = true;
  if (trusted) location.assign(app);
  else byId("untrusted").hidden = false;
});
