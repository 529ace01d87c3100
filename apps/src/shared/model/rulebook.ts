import type { Text } from "./ledger";
import { LOG, postTrain, selects } from "./posts";

export interface Place {
  name: string;
  chainage?: string;
  halt?: boolean;
  tracks?: Record<string, number>;
}

export interface Field {
  kind: string;
  label: Text;
  default?: string;
  options?: { value: string; words?: Record<string, string[]> }[];
}

export interface Form {
  id: string;
  act: string;
  title: Text;
  routes: { from: string[]; to: string[] }[];
  fields: string[];
  optional?: string[];
  /** The kind of matter that the form ends, or that must be open for it. */
  closes?: string;
  needs?: string;
  fixed?: Record<string, string>;
  urgent?: boolean;
}

export interface Rulebook {
  id: string;
  number: string;
  name: string;
  language: string;
  timezone: string;
  working?: string;
  /** In the order that odd trains pass them. */
  places: Place[];
  branches?: { places?: Place[] }[];
  posts: string[];
  /** Each dispatcher's stations, on a line that has several dispatchers. */
  districts?: Record<string, string[]>;
  fields: Record<string, Field>;
  forms: Form[];
}

export const formOf = (book: Rulebook, id: string | undefined) => book.forms.find((form) => form.id === id);
export const actOf = (book: Rulebook, id: string | undefined) => formOf(book, id)?.act;
/** Every place: those of the main line in order, then those of its branches. */
export const placesOf = (book: Rulebook) => [
  ...book.places,
  ...(book.branches ?? []).flatMap(({ places }) => places ?? []),
];
/** The places of the main line between which its sections lie. */
export const stationsOf = (book: Rulebook) => book.places.filter((place) => !place.halt);

/** The dispatcher of the district that has a place, or else the nearest place before it. */
export function districtOf(book: Rulebook, place: string | undefined): string | undefined {
  const places = placesOf(book).map(({ name }) => name);
  const deskOf = (name: string) => Object.entries(book.districts ?? {}).find(([, own]) => own.includes(name))?.[0];
  return places
    .slice(0, places.indexOf(place ?? "") + 1)
    .map(deskOf)
    .findLast(Boolean);
}

/** The forms that a post may say to somebody. */
export function formsFrom(book: Rulebook, post: string): Form[] {
  return book.forms.filter((form) => form.routes.some((route) => selects(route.from, post)));
}

/** The forms that a post may say to a desk. The gateway decides which of them the desk may log for it. */
export function formsHeard(book: Rulebook, post: string, desk: string): Form[] {
  return book.forms.filter(({ routes }) => routes.some(({ from, to }) => selects(from, post) && selects(to, desk)));
}

/** Whom a post may address, with one form or with any: the line's desks, the other posts given, and its own book. */
export function listenersOf(book: Rulebook, post: string, others: string[], form?: Form): string[] {
  const routes = (form ? [form] : book.forms).flatMap(({ routes }) => routes).filter(({ from }) => selects(from, post));
  const otherCrew = (listener: string) =>
    postTrain(post) && postTrain(listener) && postTrain(post) !== postTrain(listener);
  return [...new Set([...book.posts, ...others, LOG])].filter(
    (listener) => listener !== post && !otherCrew(listener) && routes.some(({ to }) => selects(to, listener)),
  );
}

/** Whether the gateway gives a form the next order number. */
export const isNumbered = (form: Form) => ["order", "revoke"].includes(form.act);

/** Whether a slip of the finger on this form would stop a train, take something back, or let trains in on workers. */
export function isDrastic(form: Form | undefined): boolean {
  return form !== undefined && (form.urgent === true || ["withdraw", "terminate", "possession-end"].includes(form.act));
}
