import { signal } from "@preact/signals";
import type { Socket } from "../shared/link/socket";
import { stored } from "../shared/storage";
import { worker } from "./install";

const keptWish = stored<boolean>("localStorage", "handheld.nudges");

export const nudgesWanted = signal(Boolean(keptWish.get()));
export const canNudge = () => Boolean(worker.value?.pushManager) && "Notification" in window;

const bytesOf = (base64url: string) =>
  Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));

/** Gives the gateway this browser's subscription, which it keeps only in memory. Another gateway has another key. */
export async function offerSubscription(socket: Socket, key: string) {
  const manager = worker.peek()?.pushManager;
  if (!manager) return;
  const applicationServerKey = bytesOf(key);
  const present = await manager.getSubscription();
  if (
    present &&
    `${new Uint8Array(present.options.applicationServerKey ?? new ArrayBuffer())}` !== `${applicationServerKey}`
  ) {
    await present.unsubscribe();
  }
  const { endpoint, keys } = (await manager.subscribe({ userVisibleOnly: true, applicationServerKey })).toJSON();
  await socket.ask("push", { endpoint, p256dh: keys?.p256dh, auth: keys?.auth });
}

/** Turns nudges on or off, and reports whether the browser let it. */
export async function chooseNudges(socket: Socket, key: string, wanted: boolean): Promise<boolean> {
  if (wanted && (await Notification.requestPermission()) !== "granted") return false;
  if (wanted) await offerSubscription(socket, key);
  nudgesWanted.value = wanted;
  keptWish.set(wanted);
  if (wanted) return true;
  await (await worker.peek()?.pushManager.getSubscription())?.unsubscribe();
  await socket.ask("push", { endpoint: "" });
  return true;
}

/** Takes away the nudges that have done their job. */
export async function clearNudges() {
  for (const nudge of (await worker
    .peek()
    ?.getNotifications?.()
    .catch(() => [])) ?? [])
    nudge.close();
}
