import type { LineName } from "../shared/model/api";

export interface Details {
  name: string;
  roles: string[];
  /** None means every line. */
  lines: string[];
  phone: string;
}

export interface Device {
  id: string;
  label: string;
  enrolled: string;
  seen: string;
  state: "active" | "revoked" | "lapsed";
}

export interface Member extends Details {
  id: string;
  hasPassword: boolean;
  devices: Device[];
}

export interface Roster {
  people: Member[];
  roles: string[];
  lines: LineName[];
}

/** The roster as one administrator has it. */
export interface OwnRoster extends Roster {
  /** The administrator's own id. */
  self?: string;
}

export interface EnrolmentCode {
  link: string;
  qr: string;
  expires: string;
}

/** The lines that the administrator is limited to. None means every line. */
export const reachOf = ({ people, self }: OwnRoster) => people.find(({ id }) => id === self)?.lines ?? [];

export const memberPath = (id: string) => `/staff/${encodeURIComponent(id)}`;
export const activeDevices = ({ devices }: Member) => devices.filter(({ state }) => state === "active");
export const canSignIn = (member: Member) => member.hasPassword || activeDevices(member).length > 0;

const fold = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const byName = new Intl.Collator("hu").compare;

/** Returns what finds the people who have every word typed, whatever its accents: an exact id first, then by name. */
export function finder(people: Member[]) {
  const indexed = [...people]
    .sort((a, b) => byName(a.name, b.name))
    .map((member) => {
      const devices = member.devices.flatMap(({ id, label }) => [id, label]);
      return { member, text: fold([member.name, member.id, member.phone, ...devices].join(" ")) };
    });
  return (typed: string): Member[] => {
    const words = fold(typed).split(/\s+/);
    const found = indexed.filter(({ text }) => words.every((word) => text.includes(word))).map(({ member }) => member);
    const isExact = ({ id }: Member) => Number(id.toLowerCase() === typed.trim().toLowerCase());
    return found.sort((a, b) => isExact(b) - isExact(a));
  };
}

/** A phone number as people write it, in E.164. What is no number stays wrong, for the gateway to refuse. */
export const tidyPhone = (typed: string) =>
  typed
    .replace(/[\s()/.-]/g, "")
    .replace(/^00/, "+")
    .replace(/^06/, "+36");
