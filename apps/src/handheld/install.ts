import { signal } from "@preact/signals";

const LOOK_EVERY_MS = 60 * 60_000;

/** A newer version is on the device, and the next load will use it. */
export const updated = signal(false);
/** The browser's offer to put the app on the home screen. */
export const installOffer = signal<{ prompt(): Promise<unknown> }>();
export const worker = signal<ServiceWorkerRegistration>();

/** Has the page's files kept for when there is no coverage. Outside a secure context the page works on without. */
export function install() {
  addEventListener("beforeinstallprompt", (event) => {
    installOffer.value = event as Event & { prompt(): Promise<unknown> };
  });
  addEventListener("appinstalled", () => {
    // The outbox must outlast a phone that is short of room.
    navigator.storage?.persist?.();
    installOffer.value = undefined;
  });
  const workers = navigator.serviceWorker;
  if (!workers) return;
  let served = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => {
    updated.value = served;
    served = true;
  });
  const register = () =>
    workers.register("/handheld-worker.js", { scope: "/handheld" }).then((registration) => registration.update());
  const look = () => register().catch(() => undefined);
  workers.ready.then((registration) => {
    worker.value = registration;
  });
  look();
  addEventListener("online", look);
  setInterval(look, LOOK_EVERY_MS);
}
