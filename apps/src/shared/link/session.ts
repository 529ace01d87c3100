import { batch, signal } from "@preact/signals";
import type { Account, Person, Sample } from "../model/api";
import { newId, stored } from "../storage";
import { call, hasCode } from "./http";

export type AppName = "handheld" | "console" | "investigator" | "phone" | "books" | "admin";

export interface Seat {
  line: string;
  post: string;
}

export type Credentials = { sample: string } | { id: string; password: string };

/** The answer to any way of signing in. */
export type Admission = Account & { device: string; key?: string; voucher?: string };
export type KeptAccount = Account & { device: string; sample: boolean; enrolled?: boolean };

type CallOptions = Omit<NonNullable<Parameters<typeof call>[1]>, "token">;

/** The one person for whom this browser is enrolled, and the key that signs them in. */
export const enrolment = stored<{ key: string; device: string; person: Person; roles: string[] }>(
  "localStorage",
  "enrolment",
);

/** Proof that a person has given their password here before, so that strangers' guesses do not hold them up. */
const voucherOf = (id: string) => stored<string>("localStorage", `voucher.${id.trim().toLowerCase()}`);

export async function fetchSamples(): Promise<Sample[]> {
  return (await (await call("/sign-in-options")).json()).samples;
}

/** Signs in by one of the routes for that, and keeps what the gateway gives for the next time. */
export async function admit(path: string, body: object): Promise<KeptAccount> {
  const { key, voucher, ...account }: Admission = await (await call(path, { method: "POST", body })).json();
  if (voucher) voucherOf(account.person.id).set(voucher);
  if (key) enrolment.set({ key, device: account.device, person: account.person, roles: account.roles });
  return { ...account, sample: "sample" in body, enrolled: account.device === enrolment.get()?.device };
}

/** Ends the enrolment that a key belongs to. */
export async function giveUpKey(key: string | undefined) {
  await call("/device-revocations", { method: "POST", body: { key } });
  if (enrolment.get()?.key === key) enrolment.set(undefined);
}

/** A value of this tab's. A handheld's also outlasts the tab, since a phone closes its apps as it likes. */
function kept<Value>(app: AppName, name: string) {
  const tab = stored<Value>("sessionStorage", `${app}.${name}`);
  const browser = app === "handheld" ? stored<Value>("localStorage", `${app}.${name}`) : undefined;
  const opened = stored<boolean>("sessionStorage", `${app}.${name}.opened`);
  if (browser && !opened.get()) {
    tab.set(browser.get());
    opened.set(true);
  }
  return {
    get: tab.get,
    set(value: Value | undefined) {
      tab.set(value);
      browser?.set(value);
    },
  };
}

/**
 * Who uses one app in this tab, and the post that they chose. It opens with what is stored, without asking the
 * gateway, and only the gateway's own refusal ends it.
 */
export class Session {
  readonly account = signal<KeptAccount>();
  /** A seat is fresh when it was chosen just now, and not merely remembered from before a reload. */
  readonly seat = signal<Seat & { fresh: boolean }>();
  /** The gateway has forgotten the session, and only the password brings it back. */
  readonly lost = signal(false);
  /** The gateway has refused this device's key. */
  readonly revoked = signal(false);
  private readonly tabDevice: string;
  private readonly keptAccount;
  readonly keptSeat;
  private renewal?: Promise<void>;

  constructor(readonly app: AppName) {
    const keptDevice = stored<string>("sessionStorage", `${app}.device`);
    this.tabDevice = keptDevice.get() ?? `${app}-${newId().slice(0, 8)}`;
    keptDevice.set(this.tabDevice);
    this.keptAccount = kept<KeptAccount>(app, "account");
    this.keptSeat = kept<Seat>(app, "seat");
    this.account.value = this.keptAccount.get();
    const seat = this.keptSeat.get();
    this.seat.value = seat && { ...seat, fresh: false };
  }

  /** The name of this device in the record. */
  get device(): string {
    return this.account.peek()?.device ?? this.tabDevice;
  }

  async signIn(credentials: Credentials, seat?: Seat) {
    // Whoever comes back to a lost session keeps its device, and with that the post.
    this.adopt(await this.signInAnother(credentials, this.lost.peek() ? this.device : this.tabDevice), seat);
  }

  /** Opens a session for a second person at this device, and leaves the present one as it is. */
  signInAnother(credentials: Credentials, device = this.tabDevice): Promise<KeptAccount> {
    const voucher = "id" in credentials ? voucherOf(credentials.id).get() : undefined;
    return admit("/sessions", { ...credentials, device, voucher });
  }

  /** Makes a session this tab's own, without a reload. It does not end the one before. */
  adopt(account: KeptAccount, seat?: Seat) {
    batch(() => {
      if (seat || account.person.id !== this.account.value?.person.id) this.chooseSeat(seat);
      this.keep(account);
      this.revoked.value = false;
    });
  }

  signInAs({ person, line, post }: Sample) {
    return this.signIn({ sample: person.id }, line && post ? { line, post } : undefined);
  }

  /**
   * Signs in the person for whom this browser is enrolled. If its key is refused, nobody is signed in. The key is
   * kept even so: this gateway's roster may merely be behind another's.
   */
  async signInByKey() {
    try {
      this.adopt(await admit("/device-sessions", { key: enrolment.get()?.key }));
    } catch (failure) {
      if (!hasCode(failure, "signed-out")) throw failure;
      batch(() => {
        this.forget();
        this.revoked.value = true;
      });
    }
  }

  /** Forgets the session here even when the gateway cannot be told. The post can then be taken over. */
  async signOut() {
    const token = this.account.value?.token;
    this.forget();
    await call("/session", { method: "DELETE", token }).catch(() => undefined);
  }

  chooseSeat(seat: Seat | undefined) {
    this.keptSeat.set(undefined);
    this.seat.value = seat && { ...seat, fresh: true };
  }

  /** Makes a request as this person. An enrolled device or a sample account whose session is gone renews it on the way. */
  async authorised<Answer>(request: (token: string | undefined) => Promise<Answer>): Promise<Answer> {
    const account = this.account.peek();
    try {
      return await request(account?.token);
    } catch (failure) {
      if (!hasCode(failure, "signed-out") || !account) throw failure;
      if (this.account.peek() === account) await this.renew(account);
      const renewed = this.account.peek();
      if (this.lost.peek() || renewed?.person.id !== account.person.id) throw failure;
      return request(renewed.token);
    }
  }

  fetch(path: string, options?: CallOptions): Promise<Response> {
    return this.authorised((token) => call(path, { ...options, token }));
  }

  async get<Answer>(path: string): Promise<Answer> {
    return (await this.fetch(path)).json();
  }

  private async renew(account: KeptAccount) {
    this.renewal ??= this.reopen(account).finally(() => {
      this.renewal = undefined;
    });
    await this.renewal;
  }

  private async reopen({ enrolled, sample, person, device }: KeptAccount) {
    if (enrolled && enrolment.get()?.person.id === person.id) return this.signInByKey();
    try {
      if (sample) return this.adopt(await this.signInAnother({ sample: person.id }, device));
    } catch (failure) {
      if (!hasCode(failure, "bad-credentials")) throw failure;
    }
    this.lost.value = true;
  }

  private forget() {
    batch(() => {
      this.chooseSeat(undefined);
      this.keep(undefined);
    });
  }

  private keep(account: KeptAccount | undefined) {
    this.keptAccount.set(account);
    this.account.value = account;
    this.lost.value = false;
  }
}
