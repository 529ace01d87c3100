/**
 * The service worker. It keeps the page's own files, so that it opens without coverage, and touches nothing else:
 * no answer of the API is ever cached. A new version takes over at once but reloads nothing, which is safe because
 * an open page loads no further file.
 */
export {};

/** The hash of each file by its path, from the build. */
declare const FILES: Record<string, string>;

interface Lasting {
  waitUntil(work: Promise<unknown>): void;
}

interface WorkerEvents {
  install: Lasting;
  activate: Lasting;
  push: Lasting;
  fetch: { request: Request; respondWith(answer: Promise<Response>): void };
  notificationclick: Lasting & { notification: Notification };
}

declare const self: {
  addEventListener<Type extends keyof WorkerEvents>(type: Type, handle: (event: WorkerEvents[Type]) => void): void;
  skipWaiting(): Promise<void>;
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(): Promise<{ focus(): Promise<unknown> }[]>;
    openWindow(address: string): Promise<unknown>;
  };
};

const PAGE = "/handheld";
const PREFIX = "vetel-handheld ";
const version = PREFIX + Object.values(FILES).join(" ");

/** Keeps all the files or none. Their hashes keep out a hotspot's sign-in page, and a mix of two versions. */
async function keepFiles() {
  const requests = Object.entries(FILES).map(
    ([path, integrity]) => new Request(path, { integrity, cache: "no-cache" }),
  );
  await (await caches.open(version)).addAll(requests);
  await self.skipWaiting();
}

async function dropOlder() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== version);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function kept(path: string, request: Request) {
  return (await caches.match(path, { cacheName: version, ignoreVary: true }).catch(() => undefined)) ?? fetch(request);
}

function nudge() {
  const body = navigator.language.startsWith("hu") ? "Nyissa meg a Vételt." : "Open Vétel.";
  const options = { body, tag: "vetel", renotify: true, requireInteraction: true, icon: "/assets/icon-192.png" };
  return self.registration.showNotification("Vétel", options);
}

async function bringForward() {
  const [page] = await self.clients.matchAll();
  await (page ? page.focus() : self.clients.openWindow(PAGE));
}

self.addEventListener("install", (event) => event.waitUntil(keepFiles()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const path = [PAGE, `${PAGE}/`].includes(pathname) ? `${PAGE}.html` : pathname;
  if (origin === location.origin && path in FILES) event.respondWith(kept(path, event.request));
});
self.addEventListener("push", (event) => event.waitUntil(nudge()));
self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(bringForward());
});
